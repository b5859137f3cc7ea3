# The grid API, seen only through its public header.
add_library(grid_parts STATIC calls.c exact.c grids.c)
target_link_libraries(grid_parts PUBLIC transform_parts)

lfft_add_test(grid_product SOURCES test_product.c ../transform/harness/forced_teams.c
              LIBRARIES grid_parts lfft::lfft_static)
foreach(symbol lfft_small_batch_bytes lfft_team_size lfft_run_ranges)
  target_link_options(test_grid_product PRIVATE LINKER:--wrap=${symbol})
endforeach()
set_tests_properties(grid_product PROPERTIES ENVIRONMENT OMP_WAIT_POLICY=passive)
