// Right: eight wires, written a port at a time.
#include <Arduino.h>

void send(bool rs, uint8_t byte) {
  PORTD = byte;
  PORTB = rs;
  PORTB |= 2;
  delayMicroseconds(2);
  PORTB &= ~2;
  delay(5);
}

void setup() {
  const uint8_t START_UP[] = {0x38, 0x38, 0x38, 0x0C, 0x01, 0x06};
  DDRD = 0xFF;
  DDRB = 0x03;
  for (uint8_t instruction : START_UP) send(false, instruction);
  for (const char *text = "Eight wires"; *text; text++) send(true, *text);
}

void loop() {}
