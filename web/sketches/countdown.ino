// Faulty: 99 is written over 100, and the last 0 stays.
#include "Lcd.h"

LcdOnPins lcd(8, 9, 4, 5, 6, 7);

void setup() {
  lcd.begin();
  lcd.print("Seconds left");
  for (int left = 101; left >= 10; left--) {
    lcd.setCursor(0, 1);
    lcd.print(left);
    delay(500);
  }
}

void loop() {}
