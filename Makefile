SHELL := bash
.DEFAULT_GOAL := help
.NOTPARALLEL:

JDK_CANDIDATES := $(JAVA_HOME) $(wildcard /usr/lib/jvm/* /Library/Java/JavaVirtualMachines/*/Contents/Home)
JDK := $(firstword $(foreach home,$(JDK_CANDIDATES),$(if $(wildcard $(home)/bin/javac),$(shell grep -qs '^JAVA_VERSION="25' '$(home)/release' && echo '$(home)'))))
override JAVA_HOME := $(JDK)
export JAVA_HOME

MVN := mvn --batch-mode --no-transfer-progress -Dstyle.color=never
RUN_TEST_CLASS = $(JDK)/bin/java -cp "target/test-classes:target/classes:$$(cat target/test.classpath)"
SOURCES := pom.xml $(shell find src) $(wildcard crds/*)
SCRIPTS := src/main/sh/cogwheel .ci/run $(shell find e2e -name '*.sh')

.PHONY: help jdk build crds format lint test demo clean

help: ## List the targets
	@awk -F ':.*## ' '/^[a-z0-9-]+:.*## / { printf "  make %-14s %s\n", $$1, $$2 }' Makefile

jdk:
	@[[ -n "$(JDK)" ]] || { echo "Cogwheel builds with JDK 25: install one (Temurin, say), or point JAVA_HOME at it" >&2; exit 1; }
	@command -v mvn > /dev/null || { echo "Cogwheel builds with Maven 3.8 or later: install it" >&2; exit 1; }

build: target/built ## Build target/cogwheel/, whose bin/cogwheel is the whole product

target/built: $(SOURCES) $(if $(wildcard target/cogwheel/bin/cogwheel),,jdk) | jdk
	$(MVN) --quiet -DskipTests package
	@touch $@

crds: jdk ## Generate crds/ from the Java types
	$(MVN) --quiet test-compile
	$(RUN_TEST_CLASS) dev.cogwheel.tools.Crds

format: jdk ## Format the Java sources
	$(MVN) --quiet spotless:apply

lint: jdk ## Run Spotless and shellcheck; Error Prone and NullAway run in every build
	$(MVN) --quiet spotless:check
	"$$(e2e/python-tool.sh shellcheck)" --external-sources --source-path=SCRIPTDIR $(SCRIPTS)

test: lint ## Run the linters and all tests, those of controllers on a real control plane
	@e2e/cluster/build.sh etcd kube-apiserver kube-controller-manager kubectl > /dev/null
	$(MVN) verify
	@touch target/built
	e2e/emulator/check.sh
	e2e/demo.sh

demo: build ## Show issues opening and closing. KEEP=1 leaves it up; GITHUB_TOKEN= REPO= use a real repository
	@e2e/demo.sh

clean: ## Remove what was built
	rm -rf target
