# make            builds the library and the command in target/release
# make demo       builds the command, and solves an example
# make test       runs the Rust, C and Julia tests (test-rust, test-c, test-julia)
# make bench      runs the benchmarks beside their peers (docs/performance.md)
# make install    installs the libraries, header, pkg-config file and command under PREFIX
# make dist       packs the Julia package with its library in dist/
# make header     regenerates the C header and Julia's raw bindings after a change in src/ffi
#
# On Debian each target first installs the system packages that it lacks.

PREFIX ?= /usr/local
BINDIR ?= $(PREFIX)/bin
LIBDIR ?= $(PREFIX)/lib
INCLUDEDIR ?= $(PREFIX)/include
CARGO ?= cargo
CARGO_TARGET_DIR ?= target
JULIA ?= $$(scripts/find-julia)

# The build that `install` and `dist` take. The tests take the debug one, so that they need no other.
BUILD ?= release

OUT = $(CARGO_TARGET_DIR)/$(BUILD)
VERSION := $(shell sed -n 's/^.define RR_VERSION "\(.*\)"/\1/p' include/realradical.h)
ABI := $(shell sed -n 's/^.define RR_ABI_VERSION //p' include/realradical.h)

ifeq ($(shell uname -s),Darwin)
SHARED = librealradical.dylib
SONAME = librealradical.$(ABI).dylib
SYSTEM_LIBS = -liconv -lm
INSTALL_ARCHIVE = install -m 644
NAME_LIBRARY = install_name_tool -id "$(abspath $(LIBDIR))/$(SONAME)"
else
SHARED = librealradical.so
SONAME = $(SHARED).$(ABI)
SYSTEM_LIBS = -lm -lpthread -ldl -lrt -lutil
INSTALL_ARCHIVE = scripts/seal-archive
NAME_LIBRARY = :
endif

DIST ?= dist
ARCHIVE = $(DIST)/RealRadical-$(VERSION)-$(shell uname -m).tar.gz

# The library holds a copy of OpenBLAS, whose notice must travel with it.
BLAS_LICENSE ?= /usr/share/doc/libopenblas-dev/copyright

BUILD_PACKAGES = gcc binutils pkg-config libc6-dev libopenblas-dev
PEER_PACKAGES = singular-ui singular-modules singular-data coinor-csdp
TEST_PACKAGES = g++ valgrind git $(PEER_PACKAGES)

# The problems that `bench` times. Without a corpus it takes those in examples/.
CORPUS ?= $(wildcard ../shared/corpus/cases.json)
# Other people's problems, each with the peer to race. Without them those races are left out.
FIELD ?= $(wildcard ../shared/corpus/field.json)

.PHONY: release packages debug demo test test-rust test-c test-julia bench install dist header

release:
	@scripts/require $(BUILD_PACKAGES)
	$(CARGO) build --release

packages:
	@scripts/require $(BUILD_PACKAGES) $(TEST_PACKAGES)

# With the tests, so that every dependency is built once, with the features that they turn on.
debug: packages
	$(CARGO) build --lib --bins --tests --examples

demo:
	@scripts/require $(BUILD_PACKAGES)
	$(CARGO) build --release --bin realradical
	cat examples/whitney-handle.txt
	$(CARGO_TARGET_DIR)/release/realradical examples/whitney-handle.txt

# The C and Julia tests keep one core busy each.
test: test-rust
	$(MAKE) -j2 test-c test-julia

test-rust: debug
	peers=$$(scripts/find-peers z3) && PATH=$$peers $(CARGO) test

test-c: debug
	scripts/test-c

test-julia: debug
	julia=$(JULIA) && REALRADICAL_LIBRARY="$(abspath $(CARGO_TARGET_DIR))/debug/$(SHARED)" \
		"$$julia" -O0 --startup-file=no --project=julia julia/test/runtests.jl

bench:
	@scripts/require $(BUILD_PACKAGES) $(PEER_PACKAGES) time
	peers=$$(scripts/find-peers) && PATH=$$peers CORPUS="$(abspath $(CORPUS))" FIELD="$(abspath $(FIELD))" \
		$(CARGO) bench --features bench --bench radical --bench solver
	$(CARGO) build --release
	julia=$(JULIA) && REALRADICAL_LIBRARY="$(abspath $(CARGO_TARGET_DIR))/release/$(SHARED)" \
		"$$julia" --startup-file=no --project=julia/compare julia/compare/compare.jl

# Under sudo there may be no cargo, and then the last build is installed.
install: $(if $(shell command -v $(CARGO)),$(BUILD))
	install -d "$(DESTDIR)$(BINDIR)" "$(DESTDIR)$(INCLUDEDIR)" "$(DESTDIR)$(LIBDIR)/pkgconfig"
	install -m 755 $(OUT)/realradical "$(DESTDIR)$(BINDIR)"
	install -m 644 include/realradical.h "$(DESTDIR)$(INCLUDEDIR)"
	$(INSTALL_ARCHIVE) $(OUT)/librealradical.a "$(DESTDIR)$(LIBDIR)/librealradical.a"
	install -m 755 $(OUT)/$(SHARED) "$(DESTDIR)$(LIBDIR)/$(SONAME)"
	$(NAME_LIBRARY) "$(DESTDIR)$(LIBDIR)/$(SONAME)"
	ln -sf $(SONAME) "$(DESTDIR)$(LIBDIR)/$(SHARED)"
	sed -e 's|@LIBDIR@|$(abspath $(LIBDIR))|' -e 's|@INCLUDEDIR@|$(abspath $(INCLUDEDIR))|' -e 's|@VERSION@|$(VERSION)|' \
		-e "s|@BLAS@|$$(cat $(OUT)/realradical.blas)|" -e 's|@SYSTEM_LIBS@|$(SYSTEM_LIBS)|' \
		include/realradical.pc.in >"$(DESTDIR)$(LIBDIR)/pkgconfig/realradical.pc"

dist: $(BUILD)
	rm -rf "$(DIST)/RealRadical"
	mkdir -p "$(DIST)/RealRadical/deps/lib"
	cp -R julia/Project.toml julia/src julia/ext julia/examples LICENSE-* "$(DIST)/RealRadical"
	cp julia/deps/build.jl "$(DIST)/RealRadical/deps"
	strip -S -o "$(DIST)/RealRadical/deps/lib/$(SHARED)" $(OUT)/$(SHARED)
	$(if $(wildcard $(BLAS_LICENSE)),cp $(BLAS_LICENSE) "$(DIST)/RealRadical/deps/lib/LICENSE-OpenBLAS")
	tar -C "$(DIST)" -czf "$(ARCHIVE)" RealRadical
	rm -r "$(DIST)/RealRadical"

header:
	header=$$(CARGO="$(CARGO)" scripts/header) && printf '%s\n' "$$header" >include/realradical.h
	julia=$(JULIA) && "$$julia" --startup-file=no julia/gen/generate.jl
