# The grid API.
add_library(grid_parts STATIC calls.c exact.c grids.c)
target_link_libraries(grid_parts PUBLIC transform_parts)

lfft_add_test(grid_product SOURCES test_product.c ../transform/harness/forced_teams.c
              LIBRARIES tuning_rows grid_parts lfft::lfft_static)
foreach(symbol lfft_small_batch_bytes lfft_team_size lfft_run_ranges lfft_should_stream)
  target_link_options(test_grid_product PRIVATE LINKER:--wrap=${symbol})
endforeach()
set_tests_properties(grid_product PROPERTIES ENVIRONMENT OMP_WAIT_POLICY=passive)

lfft_add_test(grid_in_place SOURCES test_in_place.c ../transform/harness/forced_teams.c
              LIBRARIES tuning_rows grid_parts lfft::lfft_static)
foreach(symbol lfft_small_batch_bytes lfft_team_size lfft_run_ranges lfft_copied_bytes lfft_permute
               lfft_copy_input_into)
  target_link_options(test_grid_in_place PRIVATE LINKER:--wrap=${symbol})
endforeach()
set_tests_properties(grid_in_place PROPERTIES ENVIRONMENT OMP_WAIT_POLICY=passive)

lfft_add_test(grid_real_to_real SOURCES test_real_to_real.c LIBRARIES lfft::lfft)
lfft_add_test(transpose SOURCES test_transpose.c LIBRARIES lfft::lfft_static)

foreach(name errors strides)
  lfft_add_test(grid_${name} SOURCES test_${name}.c LIBRARIES grid_parts lfft::lfft)
endforeach()

if(NOT CMAKE_CROSSCOMPILING)
  pkg_check_modules(FFTW_DOUBLE REQUIRED IMPORTED_TARGET fftw3)
  lfft_add_test(grid_fftw SOURCES test_fftw.c LIBRARIES grid_parts lfft::lfft PkgConfig::FFTW_DOUBLE)
endif()

# Sanitizers bring their own allocator.
if(NOT CMAKE_C_FLAGS MATCHES "-fsanitize")
  lfft_add_test(grid_resources SOURCES test_resources.c ../transform/harness/spy.c
                LIBRARIES grid_parts lfft::lfft ${CMAKE_DL_LIBS})
  target_compile_definitions(test_grid_resources PRIVATE _GNU_SOURCE)
  set_target_properties(test_grid_resources PROPERTIES ENABLE_EXPORTS ON)
endif()
