// Works on a typical module, and not on a slow one: it waits only 1.6 ms after Clear.
#include "Lcd.h"

LcdOnPins lcd(12, 11, 5, 4, 3, 2);

void setup() {
  lcd.clearMicros = 1600;
  lcd.begin();
  lcd.print("Hello, world!");
  lcd.setCursor(0, 1);
  lcd.print("Is all of it in?");
}

void loop() {}
