lfft_backend(neon REGISTERS 32 VECTOR_BITS 128 FEW neon
             PIECES_32 4 4 4 4
             PIECES_64 4 4 2 2)
