// Right: it scans for its backpack, and reads the address counter through it.
#include "Lcd.h"

class Reading : public LcdOnI2c {
public:
  using LcdOnI2c::LcdOnI2c;

  uint8_t counter() {
    uint8_t status = 0;
    for (uint8_t half = 0; half < 2; half++) {
      put(0xF0 | LIGHT | RW);
      put(0xF0 | LIGHT | RW | E);
      Wire.requestFrom(address, uint8_t(1));
      status = status << 4 | Wire.read() >> 4;
      put(0xF0 | LIGHT | RW);
    }
    return status & 0x7F;
  }
};

bool answers(uint8_t address) {
  Wire.beginTransmission(address);
  return Wire.endTransmission() == 0;
}

void setup() {
  Wire.begin();
  uint8_t address = 8;
  while (!answers(address)) address++;
  Reading lcd(address);
  lcd.begin();
  lcd.print("Found at 0x");
  lcd.print(address, HEX);
  uint8_t counter = lcd.counter();
  lcd.setCursor(0, 1);
  lcd.print("Counter: ");
  lcd.print(counter);
}

void loop() {}
