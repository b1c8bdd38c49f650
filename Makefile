# A thin front for CMake. Each target installs what it lacks.
BUILD ?= build
JOBS ?= $(shell nproc)
CMAKE_FLAGS ?=

.PHONY: all demo test sanitize lint format clean

all:
	@scripts/setup.sh build
	cmake -S . -B $(BUILD) -G Ninja $(CMAKE_FLAGS)
	cmake --build $(BUILD) -j $(JOBS) --target rondo

demo: all
	$(BUILD)/rondo solve examples/coffee-machines.json --time 5 -o $(BUILD)/demo-plan.json
	$(BUILD)/rondo check examples/coffee-machines.json $(BUILD)/demo-plan.json

test:
	@scripts/setup.sh build test
	cmake -S . -B $(BUILD) -G Ninja -DRONDO_TESTS=ON $(CMAKE_FLAGS)
	cmake --build $(BUILD) -j $(JOBS)
	ctest --test-dir $(BUILD) -j $(JOBS) --output-on-failure

sanitize:
	$(MAKE) test BUILD=$(BUILD)-sanitize \
	  CMAKE_FLAGS="-DCMAKE_BUILD_TYPE=None -DRONDO_SANITIZE=address,undefined $(CMAKE_FLAGS)"

lint:
	@scripts/setup.sh build test lint
	cmake -S . -B $(BUILD) -G Ninja -DRONDO_TESTS=ON $(CMAKE_FLAGS)
	scripts/lint.sh $(BUILD)

format:
	@scripts/setup.sh lint
	scripts/lint.sh --format

clean:
	rm -rf $(BUILD) $(BUILD)-sanitize
