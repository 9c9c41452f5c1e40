// Faulty: RS is on pin 1, which Serial takes over.
#include "Lcd.h"

LcdOnPins lcd(1, 2, 4, 5, 6, 7);

void setup() {
  Serial.begin(9600);
  lcd.begin();
  Serial.println("Starting");
  lcd.print("Soil is dry");
}

void loop() {}
