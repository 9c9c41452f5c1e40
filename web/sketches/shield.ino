// Right: an MCP23017 shield, whose outputs it reads before each change.
#include "Lcd.h"

class Shield : public Lcd {
  static const uint8_t ADDRESS = 0x20, IODIRA = 0x00, IODIRB = 0x01, GPIOB = 0x13, OLATB = 0x15;

  void set(uint8_t at, uint8_t value) {
    Wire.beginTransmission(ADDRESS);
    Wire.write(at);
    Wire.write(value);
    Wire.endTransmission();
  }

  void setBit(uint8_t bit, bool isHigh) {
    Wire.beginTransmission(ADDRESS);
    Wire.write(OLATB);
    Wire.endTransmission(false);
    Wire.requestFrom(ADDRESS, uint8_t(1));
    set(GPIOB, (Wire.read() & ~(1 << bit)) | isHigh << bit);
  }

  void connect() override {
    Wire.begin();
    set(IODIRA, 0x3F);
    set(IODIRB, 0x00);
  }

  void nibble(bool rs, uint8_t bits) override {
    setBit(7, rs);
    for (uint8_t bit = 0; bit < 4; bit++) setBit(4 - bit, bits >> bit & 1);
    setBit(5, true);
    setBit(5, false);
  }
} lcd;

void setup() {
  lcd.begin();
  lcd.print("On a shield");
}

void loop() {}
