# Generates the double-precision scalar kernels again, and compares them with the build's. In a
# cross-build the generator now runs on the target, whose long double and libm differ: the same
# constants there mean that a native build gives the same bits.
execute_process(COMMAND ${EMULATOR} ${CODEGEN} again.c again.json scalar 64 2 12 0 0 0 0
                COMMAND_ERROR_IS_FATAL ANY)
execute_process(COMMAND ${CMAKE_COMMAND} -E compare_files again.c ${BUILT}
                COMMAND_ERROR_IS_FATAL ANY)
