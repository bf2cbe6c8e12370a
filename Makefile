# make        builds build/millscope
# make demo   installs what is missing, then records, calibrates and reports a simulated study
# make test   installs what is missing, then runs the tests, plainly and under ASan and UBSan
# make fuzz   installs what is missing, then fuzzes each parser for FUZZ_SECONDS
# make lint   installs what is missing, then runs the linters

BUILD ?= build
CFLAGS ?= -O2 -g
JOBS ?= $(shell nproc)

LIBRARIES := sndfile gsl jansson fftw3 nettle inih libcurl libusb-1.0 libmodbus libserialport libzip expat xlsxwriter matio
WARNINGS := -Wall -Wextra -Wconversion -Wpedantic -Wshadow -Wstrict-prototypes -Wmissing-prototypes -Wvla -Wformat
# Without fused multiply-adds, every machine gives the same digits.
LANGUAGE := -std=c11 -D_GNU_SOURCE -D_FILE_OFFSET_BITS=64 -I. -pthread -ffp-contract=off -fno-math-errno
SANITIZE := -DMILL_SANITIZED -O1 -g -fno-omit-frame-pointer -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all
INCLUDES = $(patsubst -I%,-isystem %,$(shell pkg-config --silence-errors --cflags $(LIBRARIES)) \
    $(shell pkg-config --silence-errors --cflags umockdev-1.0))
LINKED = $(shell pkg-config --libs $(LIBRARIES)) -lcsv -lm -pthread

sources_in = $(sort $(shell find $(1) -name '*.c'))
CORE := $(call sources_in,formats analyze calibrate acquire recipes)
CLI := $(call sources_in,cli)
TEST_CODE := $(call sources_in,tests)
TESTS := $(filter-out tests/bench/% tests/preload/% tests/fuzz/%,$(TEST_CODE))
HEADERS := $(shell find formats analyze calibrate acquire recipes cli tests -name '*.h')
objects = $(patsubst %.c,$(BUILD)/objects/%.o,$(1))
SUBMAKE = $(MAKE) --no-print-directory $(if $(filter -j%,$(MAKEFLAGS)),,-j$(JOBS))

.PHONY: check-intervals validation all demo test test-long bench bench-models bench-surface bench-record check programs fuzz fuzz-briefly fuzzer lint tidy format clean libraries
all: $(BUILD)/millscope

libraries:
	@pkg-config --exists $(LIBRARIES) || \
	    { echo "Libraries are missing. Run 'scripts/install-packages build', or 'make demo'." >&2; exit 1; }

$(BUILD)/objects/%.o: %.c Makefile | libraries
	@mkdir -p $(@D)
	@echo "cc $<"
	@$(CC) $(LANGUAGE) $(INCLUDES) $(WARNINGS) $(WERROR) $(CPPFLAGS) $(CFLAGS) -MMD -MP -c $< -o $@

$(BUILD)/millscope: $(call objects,$(CLI) $(CORE))
	@echo "link $@"
	@$(CC) $(CFLAGS) $(LDFLAGS) $^ $(LINKED) -o $@

$(BUILD)/run-tests: $(call objects,$(TESTS) $(CORE))
	@echo "link $@"
	@$(CC) $(CFLAGS) $(LDFLAGS) $^ $(shell pkg-config --libs check umockdev-1.0) $(LINKED) -o $@

$(BUILD)/shim.so: tests/preload/shim.c Makefile
	@mkdir -p $(@D)
	@$(CC) -std=c11 -D_GNU_SOURCE $(WARNINGS) $(WERROR) -O1 -shared -fPIC $< -o $@

$(BUILD)/bench-labamp: $(call objects,tests/bench/labamp.c $(addprefix tests/emulators/,labamp.c loopback.c counting.c) $(CORE))
	@$(CC) $(CFLAGS) $(LDFLAGS) $^ $(LINKED) -o $@

$(BUILD)/bench-models $(BUILD)/bench-surface: $(BUILD)/bench-%: $(call objects,tests/bench/%.c $(CORE))
	@$(CC) $(CFLAGS) $(LDFLAGS) $^ $(LINKED) -o $@

programs: $(addprefix $(BUILD)/,millscope run-tests shim.so bench-labamp bench-models bench-surface)

demo:
	@scripts/install-packages build
	@$(SUBMAKE) all
	@scripts/demo $(BUILD)/millscope $(BUILD)/demo

test:
	@scripts/install-packages build test
	@rm -rf $(BUILD)/seeds && mkdir -p $(BUILD)/seeds
	@MILLSCOPE_SEEDS=$(abspath $(BUILD)/seeds) $(SUBMAKE) check
	@$(SUBMAKE) check BUILD=$(BUILD)/sanitized CFLAGS='$(SANITIZE)'

# One run of the tests. CK_RUN_SUITE=NAME picks a suite.
check: programs
	MILLSCOPE=$(abspath $(BUILD)/millscope) $(BUILD)/run-tests

# The fuzzers start from the files that the tests write.
$(BUILD)/seeds:
	@mkdir -p $@
	@MILLSCOPE_SEEDS=$(abspath $@) $(SUBMAKE) check

$(BUILD)/run-fuzzer: $(call objects,$(call sources_in,tests/fuzz formats acquire analyze))
	@$(CC) $(CFLAGS) -fsanitize=fuzzer $^ $(LINKED) -o $@

fuzzer:
	@scripts/install-packages build test fuzz
	@$(SUBMAKE) $(BUILD)/seeds
	@/usr/bin/python3 tests/fuzz/unpack_seeds.py $(BUILD)/seeds
	@$(SUBMAKE) $(BUILD)/fuzz/run-fuzzer BUILD=$(BUILD)/fuzz CC=clang WARNINGS= CFLAGS='$(SANITIZE) -fsanitize=fuzzer-no-link'

FUZZ_SECONDS ?= 300
fuzz: fuzzer
	scripts/fuzz $(BUILD)/fuzz/run-fuzzer $(BUILD)/seeds $(BUILD)/fuzz/long $(JOBS) -max_total_time=$(FUZZ_SECONDS)

fuzz-briefly: fuzzer
	@rm -rf $(BUILD)/fuzz/brief
	scripts/fuzz $(BUILD)/fuzz/run-fuzzer $(BUILD)/seeds $(BUILD)/fuzz/brief $(JOBS) -seed=1 -runs=2000

PYTHON := /usr/bin/python3 -B
check-intervals: all
	$(PYTHON) tests/validation/intervals.py $(BUILD)/millscope

MILLSCOPE_DATA ?= ../shared/data
validation: all
	@scripts/install-packages build test
	scripts/fill-section docs/validation.md series $(PYTHON) tests/validation/real_series.py $(BUILD)/millscope $(MILLSCOPE_DATA)
	scripts/fill-section docs/validation.md intervals $(PYTHON) tests/validation/intervals.py $(BUILD)/millscope

# Needs 4.5 GB in the temporary folder.
test-long: programs
	MILLSCOPE_LONG=1 CK_RUN_CASE=long MILLSCOPE=$(abspath $(BUILD)/millscope) $(BUILD)/run-tests

bench:
	@scripts/install-packages build test
	@$(MAKE) --no-print-directory -j1 bench-models bench-surface bench-record

bench-models bench-surface: bench-%: $(BUILD)/bench-%
	/usr/bin/python3 tests/bench/$*.py $<

BENCH_RATE ?= 100000
BENCH_SECONDS ?= 600
bench-record: $(BUILD)/millscope $(BUILD)/bench-labamp
	$(BUILD)/bench-labamp $(BUILD)/millscope $(BUILD)/bench.wav $(BENCH_RATE) $(BENCH_SECONDS)

lint:
	@scripts/install-packages build test lint
	@echo clang-format
	@clang-format --dry-run --Werror $(CORE) $(CLI) $(TEST_CODE) $(HEADERS)
	shellcheck .ci/run scripts/*
	scripts/check-rooms
	@$(SUBMAKE) programs BUILD=$(BUILD)/strict CFLAGS=-O2 WERROR=-Werror
	@echo cppcheck
	@cppcheck --quiet -j$(JOBS) --error-exitcode=1 --std=c11 --enable=warning,style,performance,portability \
	    --inline-suppr --library=posix -I. $(CORE) $(CLI)
	@$(SUBMAKE) tidy

tidy: $(patsubst %.c,$(BUILD)/tidy/%.ok,$(CORE) $(CLI) $(TEST_CODE))

$(BUILD)/tidy/%.ok: %.c $(HEADERS) .clang-tidy
	@mkdir -p $(@D)
	@echo "clang-tidy $<"
	@clang-tidy --quiet $< -- $(LANGUAGE) $(INCLUDES) 2>$@.log || { cat $@.log >&2; exit 1; }
	@touch $@

format:
	clang-format -i $(CORE) $(CLI) $(TEST_CODE) $(HEADERS)

clean:
	rm -rf $(BUILD)

-include $(patsubst %.o,%.d,$(call objects,$(CORE) $(CLI) $(TEST_CODE)))
