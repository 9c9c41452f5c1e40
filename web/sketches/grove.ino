// Right: a module with I2C built in, and a chip for its red light.
#include <Arduino.h>
#include <Wire.h>

void send(uint8_t address, uint8_t first, uint8_t second) {
  Wire.beginTransmission(address);
  Wire.write(first);
  Wire.write(second);
  Wire.endTransmission();
  delay(3);
}

void setup() {
  const uint8_t START_UP[] = {0x28, 0x28, 0x28, 0x0C, 0x01, 0x06};
  Wire.begin();
  for (uint8_t instruction : START_UP) send(0x3E, 0x80, instruction);
  send(0x62, 0x00, 0x00);
  send(0x62, 0x08, 0xAA);
  send(0x62, 0x04, 0xFF);
  for (const char *text = "Red alert"; *text; text++) send(0x3E, 0x40, *text);
}

void loop() {}
