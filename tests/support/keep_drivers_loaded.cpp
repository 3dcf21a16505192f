// A GL driver's globals vanish when it is unloaded, and LeakSanitizer then takes all that they held for
// leaks. Keeping it loaded avoids that without a list of suppressions, which could hide a real leak.
#ifdef __SANITIZE_ADDRESS__
extern "C" int dlclose(void* /*library*/) {
    return 0;
}
#endif
