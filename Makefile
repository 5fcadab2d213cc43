VERSION ?= $(shell git describe --tags --always --dirty 2>/dev/null || echo devel)
PLATFORMS ?= linux/amd64 linux/arm64 darwin/amd64 darwin/arm64 windows/amd64 windows/arm64
LINTER = github.com/golangci/golangci-lint/v2/cmd/golangci-lint@v2.15.0

.PHONY: build run test lint bench fuzz gallery generate dist

build:
	go build -o bin/ruinsim ./cmd/ruinsim

run: build
	bin/ruinsim run motor

test:
	go test ./...

lint:
	go vet ./...
	go run $(LINTER) run ./...

# PARTS may name some of: peers large targets variants kernels
bench: build
	go run ./tools/bench bin/ruinsim $(PARTS)

# What it finds is kept in each package's testdata/fuzz, and is a test from then on.
fuzz:
	go test ./scenarios -run '^$$' -fuzz FuzzRead -fuzztime $(or $(FUZZTIME),1m)
	go test ./internal/listing -run '^$$' -fuzz FuzzParse -fuzztime $(or $(FUZZTIME),1m)

gallery: build
	sh docs/gallery/draw.sh bin/ruinsim docs/gallery

# Rewrites the tables of the manual that follow from the code.
generate:
	RUINSIM_TEST_ALL_TABLES=1 go test -p 1 ./quantity ./scenarios ./analytic ./cmd/ruinsim/internal/validation ./cmd/ruinsim -run 'TestManual.' -update

dist:
	go run ./tools/dist dist $(VERSION) $(PLATFORMS)
