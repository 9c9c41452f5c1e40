// Right: a 74HC595 backpack on the SPI port.
#include <SPI.h>

#include "Lcd.h"

class Shifted : public Lcd {
  void connect() override { SPI.begin(); }

  void put(uint8_t outputs) {
    digitalWrite(SS, LOW);
    SPI.transfer(outputs);
    digitalWrite(SS, HIGH);
  }

  void nibble(bool rs, uint8_t bits) override {
    uint8_t outputs = 0x80 | rs << 1;
    for (uint8_t bit = 0; bit < 4; bit++) outputs |= (bits >> bit & 1) << (6 - bit);
    put(outputs);
    put(outputs | 4);
    put(outputs);
  }
} lcd;

void setup() {
  lcd.begin();
  lcd.print("Three wires");
}

void loop() {}
