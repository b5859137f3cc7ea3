lfft_add_test(codegen SOURCES test_codegen.c LIBRARIES lfft_codegen)

add_test(NAME codegen_is_deterministic
  COMMAND ${CMAKE_COMMAND} -DCODEGEN=$<TARGET_FILE:lfft-codegen> "-DEMULATOR=${CMAKE_CROSSCOMPILING_EMULATOR}"
          -DBUILT=${PROJECT_BINARY_DIR}/src/generated/scalar_f64_complex.c
          -P ${CMAKE_CURRENT_SOURCE_DIR}/regenerate.cmake)
add_dependencies(test_codegen lfft-codegen)
