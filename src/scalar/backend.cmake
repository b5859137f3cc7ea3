lfft_backend(scalar REGISTERS 12 LANES 2 FEW scalar PIECES_32 0 0 0 0 PIECES_64 0 0 0 0)
