VERSION ?= $(shell git describe --tags --always --dirty 2>/dev/null)
LINT_VERSION = v2.15.0
OASDIFF_VERSION = v1.39.0
RELEASED_API = internal/web/admin/testdata

NFPM_VERSION = v2.48.0
DEB_VERSION ?= $(shell packaging/version)

.PHONY: build lab test lint api bench record package

build:
	@CGO_ENABLED=0 go build -trimpath -ldflags "-X telefonista/internal/cli.version=$(VERSION)" -o bin/telefonista ./cmd/telefonista

package: build
	@mkdir -p dist
	@for shell in bash zsh fish; do bin/telefonista completion $$shell >dist/telefonista.$$shell; done
	@rm -rf dist/man && go run ./packaging/manpages dist/man && gzip -9n dist/man/*.1
	@test -n "$(DEB_VERSION)"
	@ARCH=$$(go env GOARCH) DEB_VERSION=$(DEB_VERSION) go run github.com/goreleaser/nfpm/v2/cmd/nfpm@$(NFPM_VERSION) \
		package --config packaging/nfpm.yaml --packager deb --target dist/telefonista.deb

lab: build
	@exec bin/telefonista lab $(ARGS)

# The scenarios mostly wait for phones, so more of them run at once than there are cores,
# but no other package competes with their audio. FreeSWITCH gets fewer, as it reads commands slowly on a full machine.
test:
	go test -race -timeout 30m -p 1 -parallel 6 ./...
	@if command -v "$${FREESWITCH:-freeswitch}" >/dev/null; then \
		SCENARIO_PBX=freeswitch go test -race -timeout 40m -parallel 3 ./test/scenarios; \
	else \
		echo "There is no freeswitch on PATH or in FREESWITCH: the scenarios have NOT run on it. Its adapter was tested by recordings only."; \
	fi

# Needs FreeSWITCH.
record:
	go test -count 1 -run TestRecordedRuns ./esl -record

lint: api
	go build ./...
	go vet ./...
	go run github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$(LINT_VERSION) run ./...

# Fails if the REST API would break a client of the released one.
api:
	@mkdir -p dist
	go test -count 1 -run TestReleasedSchemasKeepTheirNames ./internal/web/admin -openapi "$(CURDIR)/dist/openapi.json"
	go run github.com/oasdiff/oasdiff@$(OASDIFF_VERSION) breaking --fail-on WARN --err-ignore $(RELEASED_API)/oasdiff-ignored.txt \
		--warn-ignore $(RELEASED_API)/oasdiff-ignored.txt --severity-levels $(RELEASED_API)/oasdiff-levels.txt $(RELEASED_API)/openapi.json dist/openapi.json

bench:
	go test -run '^$$' -bench . -timeout 60m -p 1 ./...
