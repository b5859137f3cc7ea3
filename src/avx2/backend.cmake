lfft_backend(avx2 FLAGS -mavx2 -mfma REGISTERS 16 VECTOR_BITS 256 FEW avx2/narrow
             PIECES_32 4 4 2 4
             PIECES_64 2 4 1 2)
