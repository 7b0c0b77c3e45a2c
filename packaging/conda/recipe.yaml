# `make conda` builds this with rattler-build.
package:
  name: sheafstab
  version: 0.2.0

source:
  path: ../..

build:
  number: 0
  script:
    # GMP's build takes CC and CFLAGS from the environment, and must not come from the cache of another compiler.
    - export GMP_MPFR_SYS_CACHE="$SRC_DIR/gmp-cache"
    - cargo build --release --locked
    - LIBDIR="$PREFIX/lib" DESTDIR= scripts/install "target/$CARGO_BUILD_TARGET/release"
    # The Python package is pure, and finds the installed library.
    - cp -R sage/sheafstab "$SP_DIR"

requirements:
  build:
    - ${{ compiler('c') }}
    - ${{ compiler('rust') }}
    - ${{ stdlib('c') }}
    - m4
    - make
  host:
    - python
  run:
    - python

tests:
  - script:
      - sheafstab decide examples/quartic.json
      - python packaging/installed.py
      - test -f "$PREFIX/include/sheafstab.h"
    files:
      source:
        - examples/quartic.json
        - packaging/installed.py

about:
  summary: Semistability of sheaves on curves and varieties, with proofs
  license: (MIT OR Apache-2.0) AND LGPL-3.0-or-later
  license_file:
    - LICENSE.md
    - LICENSE-APACHE
    - LICENSE-MIT
