VERSION ?= $(shell git describe --tags --always --dirty 2>/dev/null)
LINT_VERSION = v2.15.0

.PHONY: build lab test lint bench

build:
	@CGO_ENABLED=0 go build -trimpath -ldflags "-X main.version=$(VERSION)" -o bin/telefonista ./cmd/telefonista

lab: build
	@exec bin/telefonista lab $(ARGS)

# The scenarios mostly wait for phones, so more of them run at once than there are cores,
# but no other package competes with their audio.
test:
	go test -race -timeout 30m -p 1 -parallel 6 ./...

lint:
	go build ./...
	go vet ./...
	go run github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$(LINT_VERSION) run ./...

bench:
	go test -run '^$$' -bench . -timeout 30m -p 1 ./...
