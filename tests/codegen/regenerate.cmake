# Generates the double-precision scalar kernels again, and compares them with the build's. Run in a
# cross-build, it also shows that the target's long double and libm give the direct forms the same
# constants.
execute_process(COMMAND ${EMULATOR} ${CODEGEN} again.c again.json complex scalar 64 2 12 0 0 0 0
                COMMAND_ERROR_IS_FATAL ANY)
execute_process(COMMAND ${CMAKE_COMMAND} -E compare_files again.c ${BUILT}
                COMMAND_ERROR_IS_FATAL ANY)
