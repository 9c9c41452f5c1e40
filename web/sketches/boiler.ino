// Right: pins, a custom glyph and the serial port.
#include "Lcd.h"

LcdOnPins lcd(12, 11, 5, 4, 3, 2);
const uint8_t THERMOMETER[8] = {0x04, 0x0A, 0x0A, 0x0E, 0x0E, 0x1F, 0x1F, 0x0E};

void setup() {
  Serial.begin(9600);
  lcd.begin();
  lcd.createChar(1, THERMOMETER);
  lcd.print("Boiler heating");
}

void loop() {
  float celsius = 40 + millis() / 500 % 200 / 10.0;
  lcd.setCursor(0, 1);
  lcd.write(1);
  lcd.print(" ");
  lcd.print(celsius, 1);
  lcd.print("\xDF" "C");
  Serial.print("Water at ");
  Serial.print(celsius, 1);
  Serial.println(" °C");
  delay(500);
}
