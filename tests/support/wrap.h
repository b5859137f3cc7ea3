/* For a program that is linked with --wrap=NAME. */
#ifndef LFFT_TESTS_SUPPORT_WRAP_H
#define LFFT_TESTS_SUPPORT_WRAP_H

/* Starts to define mock_NAME, which the library's calls now reach, and declares real_NAME. */
#define WRAP(type, name, ...)                                                                      \
    type real_##name(__VA_ARGS__) __asm__("__real_" #name);                                        \
    type mock_##name(__VA_ARGS__) __asm__("__wrap_" #name);                                        \
    type mock_##name(__VA_ARGS__)

#endif
