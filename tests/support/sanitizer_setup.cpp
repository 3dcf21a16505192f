// What LeakSanitizer needs in a program that loads a GL driver.
#ifdef __SANITIZE_ADDRESS__

// A driver's globals vanish when it is unloaded, and all that they held then looks leaked. Keeping it loaded
// avoids that without a list of suppressions, which could hide a real leak.
extern "C" int dlclose(void* /*library*/) {
    return 0;
}

// Up to GCC 13, the runtime misreads a loaded library's thread-local block at some addresses, and crashes.
extern "C" __attribute__((visibility("default"))) const char* __asan_default_options() {
    return "intercept_tls_get_addr=0";
}

#endif
