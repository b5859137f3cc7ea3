option(LFFT_EMULATE_AVX512 "For tests only: compile the AVX-512 back end for AVX2, on SIMDe" OFF)
mark_as_advanced(LFFT_EMULATE_AVX512)

if(LFFT_EMULATE_AVX512)
  set(avx512_flags -mavx2 -mfma -Wno-psabi -include ${PROJECT_SOURCE_DIR}/tests/avx512/emulation.h)
  target_compile_definitions(lfft_common PRIVATE LFFT_EMULATE_AVX512)
else()
  # With its generic tuning GCC loads many a sample twice.
  set(avx512_flags -mavx512f -mavx512dq -mavx512bw -mavx512vl -mfma -mtune=icelake-server)
endif()

lfft_backend(avx512 FLAGS ${avx512_flags} REGISTERS 32 VECTOR_BITS 512
             PIECES_32 8 8 4 4
             PIECES_64 4 4 2 2)
