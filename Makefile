SHELL := bash
.DEFAULT_GOAL := help
.NOTPARALLEL:

JDK_CANDIDATES := $(JAVA_HOME) $(wildcard /usr/lib/jvm/* /Library/Java/JavaVirtualMachines/*/Contents/Home)
JDK := $(firstword $(foreach home,$(JDK_CANDIDATES),$(if $(wildcard $(home)/bin/javac),$(shell grep -qs '^JAVA_VERSION="25' '$(home)/release' && echo '$(home)'))))
override JAVA_HOME := $(JDK)
export JAVA_HOME

MVN := mvn --batch-mode --no-transfer-progress -Dstyle.color=never
RUN_TEST_CLASS = $(JDK)/bin/java -cp "target/test-classes:target/classes:$$(cat target/test.classpath)"
SOURCES := pom.xml $(shell find src) $(wildcard crds/*) docs $(wildcard docs/*.md)
SCRIPTS := $(wildcard src/main/sh/cogwheel*) .ci/run $(shell find deploy e2e -name '*.sh')
PYTHON := $(shell find deploy e2e examples src -name node_modules -prune -o -name '*.py' -print)
VERSION := $(shell sed -n 's/^appVersion: //p' helm/cogwheel/Chart.yaml)
IMAGE ?= localhost/cogwheel:$(VERSION)

.PHONY: help jdk build crds manifests format lint test chaos fuzz demo bench image dist e2e e2e-voice native-sources native clean

help: ## List the targets
	@awk -F ':.*## ' '/^[a-z0-9-]+:.*## / { printf "  make %-14s %s\n", $$1, $$2 }' Makefile

jdk:
	@[[ -n "$(JDK)" ]] || { echo "Cogwheel builds with JDK 25: install one (Temurin, say), or point JAVA_HOME at it" >&2; exit 1; }
	@command -v mvn > /dev/null || { echo "Cogwheel builds with Maven 3.8 or later: install it" >&2; exit 1; }

build: target/built ## Build target/cogwheel/, whose bin/cogwheel is the whole product

target/built: $(SOURCES) $(if $(wildcard target/cogwheel/bin/cogwheel),,jdk) | jdk
	$(MVN) --quiet -DskipTests pre-integration-test
	@touch $@

crds: jdk ## Generate crds/ from the Java types
	$(MVN) --quiet test-compile
	$(RUN_TEST_CLASS) dev.cogwheel.tools.Crds
	cp crds/*.yaml helm/cogwheel/definitions/
	$(MAKE) --no-print-directory manifests

manifests: ## Generate deploy/cogwheel.yaml from the chart
	deploy/render.sh > deploy/cogwheel.yaml

format: jdk ## Format the Java and Python sources
	$(MVN) --quiet spotless:apply
	@"$$(e2e/python-tool.sh ruff)" format --quiet --no-cache $(PYTHON)

lint: jdk ## Run Spotless, shellcheck, ruff, mypy and gofmt; Error Prone and NullAway run in every build
	$(MVN) --quiet spotless:check
	@"$$(e2e/python-tool.sh shellcheck)" --external-sources --source-path=SCRIPTDIR $(SCRIPTS)
	@"$$(e2e/python-tool.sh ruff)" check --quiet --no-cache $(PYTHON)
	@"$$(e2e/python-tool.sh ruff)" format --quiet --no-cache --diff $(PYTHON)
	@"$$(e2e/python-tool.sh mypy)" --strict --no-error-summary --cache-dir=target/mypy $(PYTHON)
	@unformatted=$$(gofmt -l e2e) && [[ -z $$unformatted ]] || { echo "run gofmt on $$unformatted" >&2; exit 1; }

test: lint ## Run the linters and all tests, those of controllers on a real control plane
	@e2e/cluster/build.sh etcd kube-apiserver kube-controller-manager kubectl helm > /dev/null
	$(MVN) verify
	@touch target/built
	e2e/emulator/check.sh
	e2e/demo.sh

chaos: build ## Inject FAULTS= faults (200) into all four kinds, and check that nothing is lost. SEED= repeats a schedule
	@e2e/cluster/build.sh etcd kube-apiserver kube-controller-manager kubectl > /dev/null
	@$(RUN_TEST_CLASS) dev.cogwheel.chaos.Chaos $(if $(FAULTS),--faults='$(FAULTS)') $(if $(SEED),--seed='$(SEED)')

SECONDS_EACH ?= 60
FUZZERS ?= $(shell find src/test -name '*FuzzTest.java' | sort | xargs awk -F '[^A-Za-z0-9]+' \
	'/^class / { class = $$2 } marked { print class "." $$3 } { marked = /^ +@FuzzTest/ }')

fuzz: jdk ## Fuzz each parser for SECONDS_EACH (60). FUZZERS=Class.method picks some; a find becomes a test input
	$(MVN) --quiet test-compile
	@for fuzzer in $(FUZZERS); do \
	  log=target/fuzz-$$fuzzer.log; \
	  JAZZER_FUZZ=1 $(MVN) surefire:test -Dtest="$$(tr . '\043' <<< $$fuzzer)" -Djazzer.hooks=true -Djazzer.max_duration=$(SECONDS_EACH)s > $$log 2>&1 \
	    && runs=$$(grep -o 'Done [0-9]* runs.*' $$log) && echo "$$fuzzer: $$runs" \
	    || { echo "$$fuzzer failed: see $$log" >&2; failed=1; }; \
	done; exit $${failed:-0}

demo: build ## Show issues opening and closing. KEEP=1 leaves it up; GITHUB_TOKEN= REPO= use a real repository
	@e2e/demo.sh

bench: build ## Measure against the targets in docs/performance.md. WORK= picks some; PROMPTFOO=1; JFR=1
	@e2e/bench.sh $(WORK)

image: build ## Build the image IMAGE, on the base image BASE if given
	deploy/image.sh $(IMAGE)

dist: build ## Pack the program and the chart into target/dist/
	rm -rf target/dist && mkdir target/dist
	cp LICENSE target/cogwheel/
	tar -C target --exclude cogwheel.aot -czf target/dist/cogwheel-$(VERSION).tar.gz cogwheel
	"$$(command -v helm || echo "$$(e2e/cluster/build.sh helm)/helm")" package helm/cogwheel --destination target/dist

e2e: dist ## Test an installed release on a real kubelet. E2E_KUBECONFIG= uses that cluster; CHECKS= picks some
	IMAGE=localhost/cogwheel:$(VERSION) e2e/run.sh $(CHECKS)

e2e-voice: dist ## Test examples/voice in a pod, with real speech. WHISPER_MODEL= picks the model that hears
	IMAGE=localhost/cogwheel:$(VERSION) E2E_VOICE_IMAGE=localhost/cogwheel-voice:1 e2e/run.sh voice

NATIVE = $(MVN) --quiet -DskipTests package -Dquarkus.native.enabled=true -Dquarkus.package.jar.enabled=false -Dquarkus.package.output-directory=native

native-sources: jdk ## Run the native build up to the point where it needs GraalVM
	$(NATIVE) -Dquarkus.native.sources-only=true
	test -s target/native-sources/native-image.args

native: jdk ## Build a native binary in target/native/; needs GraalVM or Mandrel, and is untested
	$(NATIVE)

clean: ## Remove what was built
	rm -rf target
