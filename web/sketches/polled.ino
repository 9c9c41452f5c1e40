// Right: it reads the busy flag with pull-ups on, and then reads a character back.
#include "Lcd.h"

const uint8_t RW = 7;

class Polled : public LcdOnPins {
public:
  Polled() : LcdOnPins(A0, A1, A2, A3, A4, A5) {}

  uint8_t read(bool isData) {
    for (uint8_t pin : data) pinMode(pin, INPUT_PULLUP);
    digitalWrite(rs, isData);
    digitalWrite(RW, HIGH);
    uint8_t byte = 0;
    for (uint8_t half = 0; half < 2; half++) {
      digitalWrite(e, HIGH);
      for (uint8_t bit = 4; bit--;) byte = byte << 1 | digitalRead(data[bit]);
      digitalWrite(e, LOW);
    }
    digitalWrite(RW, LOW);
    connect();
    return byte;
  }

private:
  void rest(unsigned) override {
    while (read(false) & 0x80) {}
  }
} lcd;

void setup() {
  pinMode(RW, OUTPUT);
  lcd.begin();
  lcd.print("Polling the flag");
  lcd.setCursor(3, 0);
  char fourth = lcd.read(true);
  delay(1);
  lcd.setCursor(0, 1);
  lcd.print("Fourth: ");
  lcd.print(fourth);
}

void loop() {}
