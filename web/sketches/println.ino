// Faulty: println sends CR and LF, which the display shows as characters.
#include "Lcd.h"

LcdOnI2c lcd(0x3F);

void setup() {
  lcd.begin();
  lcd.println("Door open");
  lcd.setCursor(0, 1);
  lcd.println("Alarm off");
}

void loop() {}
