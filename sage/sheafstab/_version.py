"""The release, which is that of ``Cargo.toml``, and the binary interface that it calls."""

VERSION = "0.2.0"
ABI_VERSION = 1
