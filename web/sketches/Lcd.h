// A small driver for the sketches, in the manner of Arduino's libraries.
#pragma once

#include <Arduino.h>
#include <Wire.h>

class Lcd : public Print {
public:
  // The slowest controller needs 53 and 2,160 microseconds.
  unsigned writeMicros = 60, clearMicros = 2200;

  void begin() {
    connect();
    delay(50);
    for (uint8_t wake = 0; wake < 4; wake++) {
      nibble(false, wake < 3 ? 3 : 2);
      delay(5);
    }
    command(0x28);
    command(0x0C);
    command(0x06);
    clear();
  }

  void clear() {
    command(0x01);
    rest(clearMicros);
  }

  void setCursor(uint8_t col, uint8_t row) { command(0x80 | row << 6 | col); }

  void createChar(uint8_t slot, const uint8_t (&rows)[8]) {
    command(0x40 | slot << 3);
    for (uint8_t row : rows) write(row);
    setCursor(0, 0);
  }

  size_t write(uint8_t code) override {
    send(true, code);
    return 1;
  }

protected:
  virtual void connect() = 0;
  virtual void nibble(bool rs, uint8_t bits) = 0;
  virtual void rest(unsigned micros) { delayMicroseconds(micros); }

private:
  void command(uint8_t instruction) { send(false, instruction); }

  void send(bool rs, uint8_t byte) {
    nibble(rs, byte >> 4);
    nibble(rs, byte & 15);
    rest(writeMicros);
  }
};

class LcdOnPins : public Lcd {
public:
  LcdOnPins(uint8_t rs, uint8_t e, uint8_t d4, uint8_t d5, uint8_t d6, uint8_t d7)
      : rs(rs), e(e), data{d4, d5, d6, d7} {}

protected:
  const uint8_t rs, e, data[4];

  void connect() override {
    pinMode(rs, OUTPUT);
    pinMode(e, OUTPUT);
    for (uint8_t pin : data) pinMode(pin, OUTPUT);
  }

  void nibble(bool isData, uint8_t bits) override {
    digitalWrite(rs, isData);
    for (uint8_t bit = 0; bit < 4; bit++) digitalWrite(data[bit], bits >> bit & 1);
    digitalWrite(e, HIGH);
    digitalWrite(e, LOW);
  }
};

// The usual PCF8574 backpack.
class LcdOnI2c : public Lcd {
public:
  explicit LcdOnI2c(uint8_t address) : address(address) {}

protected:
  static const uint8_t RS = 1, RW = 2, E = 4, LIGHT = 8;
  const uint8_t address;

  void connect() override {
    Wire.begin();
    put(LIGHT);
  }

  void nibble(bool isData, uint8_t bits) override {
    uint8_t outputs = bits << 4 | LIGHT | (isData ? RS : 0);
    put(outputs);
    put(outputs | E);
    put(outputs);
  }

  void put(uint8_t outputs) {
    Wire.beginTransmission(address);
    Wire.write(outputs);
    Wire.endTransmission();
  }
};
