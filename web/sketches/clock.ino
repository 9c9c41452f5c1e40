// Right: an I2C backpack.
#include "Lcd.h"

LcdOnI2c lcd(0x27);

void setup() {
  lcd.begin();
  lcd.print("Time since reset");
}

void loop() {
  unsigned seconds = millis() / 1000;
  char text[17];
  snprintf(text, sizeof text, "%02u:%02u:%02u", seconds / 3600, seconds / 60 % 60, seconds % 60);
  lcd.setCursor(4, 1);
  lcd.print(text);
  delay(250);
}
