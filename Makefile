GO ?= go
PYTHON ?= python3
STATICCHECK_MODULE = honnef.co/go/tools/cmd/staticcheck@v0.7.0
STATICCHECK ?= $(GO) run $(STATICCHECK_MODULE)
VERSION ?= $(shell git describe --always --dirty 2>/dev/null || echo devel)
PROGRAMS ?= 200000
RACE_PROGRAMS ?= 500
CLINGO_PROGRAMS ?= 20000
FUZZTIME ?= 10m
PLATFORMS = linux/amd64 linux/arm64 darwin/amd64 darwin/arm64 windows/amd64 windows/arm64

# The command makes no man page, and the library for that would slow every start.
TAGS = urfave_cli_no_docs

# The generated parser has unreachable code, so the linters get every package but that one.
HAND_WRITTEN = $(shell $(GO) list ./... | grep -v /grammar/internal/parser)

.PHONY: build test race lint generate bench bench-quick compare compare-clingo fuzz dist playground playground-site playground-test python-test clean

build:
	CGO_ENABLED=0 $(GO) build -tags $(TAGS) -o bin/aspjit ./cmd/aspjit

test:
	$(GO) test ./...

race:
	$(GO) test -race -run 'Concurrent|Threads|Cancel' ./...
	$(GO) test -race ./internal/sat/portfolio
	$(GO) test -race ./internal/testkit/compare -run TestRandomPrograms -timeout 0 -programs $(RACE_PROGRAMS)

lint:
	@unformatted=$$(gofmt -l .); if [ -n "$$unformatted" ]; then echo "gofmt would change: $$unformatted"; exit 1; fi
	@$(GO) vet $(HAND_WRITTEN)
	@$(STATICCHECK) $(HAND_WRITTEN)
	@GOOS=js GOARCH=wasm $(GO) vet ./playground/solver
	@$(GO) run -exec 'env GOOS=js GOARCH=wasm' $(STATICCHECK_MODULE) ./playground/solver

generate:
	sh grammar/generate.sh

bench: build
	$(GO) run ./bench $(BENCHFLAGS)

bench-quick: build
	$(GO) run ./bench -quick $(BENCHFLAGS)

compare:
	$(GO) test ./internal/testkit/compare -run TestRandomPrograms -timeout 0 -v -programs $(PROGRAMS)

# clingo must be installed.
compare-clingo:
	$(GO) test ./internal/testkit/compare -run TestRandomPrograms -timeout 0 -v -programs $(CLINGO_PROGRAMS) -clingo

fuzz:
	$(GO) test ./grammar -run '^$$' -fuzz FuzzParse -fuzztime $(FUZZTIME) -fuzzminimizetime 1x
	$(GO) test ./grammar -run '^$$' -fuzz FuzzFactScanner -fuzztime $(FUZZTIME) -fuzzminimizetime 1x
	$(GO) test ./internal/table -run '^$$' -fuzz FuzzRead -fuzztime $(FUZZTIME) -fuzzminimizetime 1x
	$(GO) test ./internal/ground/aspif -run '^$$' -fuzz FuzzRead -fuzztime $(FUZZTIME) -fuzzminimizetime 1x
	$(GO) test . -run '^$$' -fuzz FuzzAspif -fuzztime $(FUZZTIME) -fuzzminimizetime 1x
	$(GO) test . -run '^$$' -fuzz FuzzPipeline -fuzztime $(FUZZTIME) -fuzzminimizetime 1x

# The wheels need Python, but no package for it.
dist:
	rm -rf dist
	@set -e; for platform in $(PLATFORMS); do \
		os=$${platform%/*}; arch=$${platform#*/}; name=aspjit-$(VERSION)-$$os-$$arch; \
		echo dist/$$name.tar.gz; \
		CGO_ENABLED=0 GOOS=$$os GOARCH=$$arch $(GO) build -tags $(TAGS) -trimpath -ldflags '-s -w -X main.version=$(VERSION)' -o dist/$$name/ ./cmd/aspjit; \
		cp -R LICENSE README.md docs examples dist/$$name/; \
		$(PYTHON) python/tools/wheels.py dist $(VERSION) $$platform dist/$$name/aspjit*; \
		tar -C dist -czf dist/$$name.tar.gz $$name; \
		rm -r dist/$$name; \
	done

# PYTHON must have ruff, mypy and pytest, and for the rest clingo's module and Clorm.
python-test: build
	$(PYTHON) -m ruff check --config python/pyproject.toml python examples
	$(PYTHON) -m ruff format --config python/pyproject.toml --check python examples
	cd python && $(PYTHON) -m mypy . ../examples/pods/whatif.py
	cd python && ASPJIT="$(CURDIR)/bin/aspjit" $(PYTHON) -m pytest -q

# The playground needs npm, and its tests need Chromium.
PAGE = playground/page

playground: playground-site
	cd $(PAGE) && npm run --silent serve

playground-site: $(PAGE)/node_modules/.package-lock.json
	cd $(PAGE) && GO="$(GO)" npm run --silent build

playground-test: playground-site
	cd $(PAGE) && npm run --silent lint && npm test --silent

$(PAGE)/node_modules/.package-lock.json: $(PAGE)/package-lock.json
	cd $(PAGE) && npm ci

clean:
	rm -rf bin dist $(PAGE)/dist
