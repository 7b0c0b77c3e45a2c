//! Gives the shared library its SONAME.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    if std::env::var("CARGO_CFG_TARGET_OS").is_ok_and(|system| system == "linux") {
        // The number is `SHEAFSTAB_ABI_VERSION`.
        println!("cargo::rustc-link-arg-cdylib=-Wl,-soname,libsheafstab.so.1");
        // A worker thread may still be exiting when a host unloads the library.
        println!("cargo::rustc-link-arg-cdylib=-Wl,-z,nodelete");
    }
}
