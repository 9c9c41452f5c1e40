# Compiles each sketch for an Uno with Debian's arduino-core-avr, gcc-avr and avr-libc.

OUT ?= ../dist/sketches
ARDUINO ?= /usr/share/arduino/hardware/arduino/avr

FOLDERS := $(addprefix $(ARDUINO)/,cores/arduino variants/standard libraries/SPI/src libraries/Wire/src libraries/Wire/src/utility)
CORE := $(addprefix $(OUT)/core/,$(addsuffix .o,$(notdir $(wildcard $(FOLDERS:=/*.c) $(FOLDERS:=/*.cpp)))))
FLAGS := -mmcu=atmega328p -Os -ffunction-sections -fdata-sections -DF_CPU=16000000L -DARDUINO=10819 \
	-DARDUINO_ARCH_AVR -DDECIMAL_DIG=__DECIMAL_DIG__ $(FOLDERS:%=-I%)
CXX_FLAGS := $(FLAGS) -std=gnu++11 -fno-exceptions -fno-threadsafe-statics
VPATH := $(FOLDERS)

.PHONY: all
all: $(patsubst %.ino,$(OUT)/%.hex,$(wildcard *.ino))

$(OUT)/%.hex: %.ino Lcd.h $(OUT)/core.a
	avr-g++ $(CXX_FLAGS) -Wall -Werror -x c++ $< -x none $(OUT)/core.a -Wl,--gc-sections -o $(@:.hex=.elf)
	avr-objcopy -O ihex -R .eeprom $(@:.hex=.elf) $@

$(OUT)/core.a: $(CORE)
	avr-ar rcs $@ $^

$(OUT)/core/%.c.o: %.c | $(OUT)/core
	avr-gcc $(FLAGS) -w -c $< -o $@

$(OUT)/core/%.cpp.o: %.cpp | $(OUT)/core
	avr-g++ $(CXX_FLAGS) -w -fpermissive -c $< -o $@

$(OUT)/core:
	mkdir -p $@
