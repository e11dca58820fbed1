manifest = $(shell sed -n 's/^$(1) = "\(.*\)"/\1/p' FyneApp.toml)
export NAME := $(call manifest,Name)
export ID := $(call manifest,ID)
export VERSION := $(call manifest,Version)

PREFIX ?= /usr/local
EXE := $(shell go env GOEXE)
LINTER_VERSION := v2.15.0
LINTER := .tools/golangci-lint-$(LINTER_VERSION)/golangci-lint$(EXE)
ACTIONLINT_VERSION := v1.7.12
ACTIONLINT := .tools/actionlint-$(ACTIONLINT_VERSION)/actionlint$(EXE)
OIDC_PROVIDER_VERSION := 8.8.1
TMI_VERSION := 1.8.5
INTEROP := .tools/interop-$(OIDC_PROVIDER_VERSION)-$(TMI_VERSION)
# The engines of the browser source in OBS 28 to 30, and in 31 and 32.
ENGINES := .tools/chromium-103/chromium .tools/chromium-127/chromium
NEED := sh .make/need.sh
BUILD := go build -ldflags '-s -w'

.PHONY: run build gui cli test lint interop browsers soak fuzz bench wine-test screenshots icons translations install uninstall package clean

# With no display there is no window to build, so the demo needs only the console program.
run:
	@if [ "$$(uname)" = Linux ] && [ -z "$$DISPLAY$$WAYLAND_DISPLAY" ]; then \
		echo "There is no display, so the demo runs in the terminal, in a temporary folder."; \
		$(NEED) curl && $(MAKE) -s cli && sh .make/terminal-demo.sh; \
	else \
		$(NEED) run && $(MAKE) -s build && bin/tokentray$(EXE); \
	fi

build: gui cli

gui:
	@$(NEED) build
	@echo "Building bin/tokentray. The first build takes a few minutes."
	$(BUILD) -o bin/tokentray$(EXE) .

cli:
	CGO_ENABLED=0 $(BUILD) -tags nogui -o bin/tokentray-cli$(EXE) .

# The tests that run the executables build them too. Building first keeps that out of their time limit.
test:
	@$(NEED) build test
	@$(MAKE) -s build
	@sh .make/test.sh

lint: $(LINTER) $(ACTIONLINT)
	@$(NEED) build
	$(ACTIONLINT) .github/workflows/*.yml
	go vet ./...
	$(LINTER) run
	for system in linux windows darwin; do \
		CGO_ENABLED=0 GOOS=$$system go vet -tags nogui ./... && \
		CGO_ENABLED=0 GOOS=$$system $(LINTER) run --build-tags nogui || exit 1; \
	done

$(LINTER):
	GOBIN="$(CURDIR)/$(@D)" go install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$(LINTER_VERSION)

$(ACTIONLINT):
	GOBIN="$(CURDIR)/$(@D)" go install github.com/rhysd/actionlint/cmd/actionlint@$(ACTIONLINT_VERSION)

# Other people's software, which is too heavy for "make test".
interop: $(INTEROP)/node_modules/oidc-provider $(INTEROP)/glewlwyd/usr
	@$(NEED) build test obs wayland glewlwyd
	@$(MAKE) -s build
	go test -count=1 -timeout 30m -v -run 'TestInterop' ./app/endtoend -interop "$(CURDIR)/$(INTEROP)"
	@$(MAKE) browsers

# The overlays in each of OBS's engines. This computer's Chromium plays OBS 33.
browsers: $(ENGINES)
	@$(NEED) test
	for engine in $(ENGINES:%="-engine=$(CURDIR)/%") -obs33; do \
		echo "With $$engine:"; \
		FONTCONFIG_PATH=/etc/fonts go test -count=1 -timeout 30m -parallel 4 -v -run 'InChromium$$' ./app "$$engine" || exit 1; \
	done

.tools/chromium-%/chromium:
	@$(NEED) npm
	sh .make/old-chromium.sh $* $(@D)

$(INTEROP)/glewlwyd/usr:
	sh .make/glewlwyd.sh $(@D)

$(INTEROP)/node_modules/oidc-provider:
	@$(NEED) npm
	npm install --prefix $(INTEROP) --no-save --no-audit --no-fund --ignore-scripts oidc-provider@$(OIDC_PROVIDER_VERSION) tmi.js@$(TMI_VERSION)

soak:
	go test -count=1 -timeout 2h -v -run 'TestSimulation$$' ./app/account/keeper ./app/feed/file -soak
	go test -count=1 -timeout 2h -v -run 'TestKilled' ./app/endtoend -soak

FUZZTIME ?= 30s
fuzz:
	for target in auth:TokenReply auth:Callback auth:ProviderFile app/feed/format:Set; do \
		go test -run '^$$' -fuzz "Fuzz$${target#*:}" -fuzztime $(FUZZTIME) "./$${target%:*}" || exit 1; \
	done

bench: build
	@$(NEED) test bench
	go run ./ui/bench $(ROWS)

wine-test:
	@$(NEED) test windows wine
	sh assets/packaging/windows.sh
	xvfb-run -a -s '-screen 0 1920x1080x24' sh .make/wine-test.sh $(PARTS)

screenshots: build
	@$(NEED) test pictures
	go test -count=1 -run 'TestOverlayPictures' ./app -pictures
	@$(MAKE) -s gui
	sh .make/screenshots.sh

icons:
	@$(NEED) pictures
	sh assets/packaging/icons.sh

translations:
	go test -count=1 -v -run TestEverySentence ./ui/words -update

install: build
	sh assets/packaging/install.sh install "$(DESTDIR)$(PREFIX)"

uninstall:
	sh assets/packaging/install.sh uninstall "$(DESTDIR)$(PREFIX)"

package: build
	rm -rf dist
	sh assets/packaging/package.sh

clean:
	rm -rf bin dist .tools
