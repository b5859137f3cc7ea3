foreach(name grid_bytes layout roots shortcuts small_grids)
  lfft_add_test(${name} SOURCES test_${name}.c LIBRARIES lfft::lfft_static)
endforeach()
