// Right: it shows nothing until the serial port brings some text.
#include "Lcd.h"

LcdOnPins lcd(12, 11, 5, 4, 3, 2);

void setup() {
  Serial.begin(9600);
  lcd.begin();
  Serial.println(analogRead(A0));
}

void loop() {
  int code = Serial.read();
  if (code >= ' ') {
    lcd.write(code);
    Serial.write(code);
  }
}
