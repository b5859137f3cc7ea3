# The transform API.
add_compile_definitions(_GNU_SOURCE PROJECT_VERSION="${PROJECT_VERSION}")
find_package(Threads REQUIRED)

add_library(transform_parts STATIC harness/batch.c harness/exact.c harness/geometry.c
                                   harness/layouts.c harness/signals.c harness/specs.c)
target_include_directories(transform_parts PUBLIC ${PROJECT_SOURCE_DIR}/include)
target_link_libraries(transform_parts PUBLIC lfft_test_support Threads::Threads)
add_library(stopped_clock OBJECT harness/stopped_clock.c)
target_sources(transform_parts INTERFACE $<TARGET_OBJECTS:stopped_clock>)
add_library(transform_harness INTERFACE)
target_link_libraries(transform_harness INTERFACE transform_parts lfft::lfft)

foreach(name accuracy concurrency errors identities plans process)
  lfft_add_test(transform_${name} SOURCES ${name}.c LIBRARIES transform_harness)
endforeach()

# The suites that compare bits run on every row of the tuning table.
add_library(tuning_rows OBJECT harness/tuning_rows.c)
target_include_directories(tuning_rows PRIVATE ${PROJECT_SOURCE_DIR}/src)
target_link_libraries(tuning_rows PUBLIC lfft_test_support)
target_link_options(tuning_rows INTERFACE LINKER:--wrap=lfft_machine_tuning)
target_sources(tuning_rows INTERFACE $<TARGET_OBJECTS:tuning_rows>)
add_library(tuned_harness OBJECT harness/tuning.c)
target_include_directories(tuned_harness PRIVATE ${PROJECT_SOURCE_DIR}/src)
target_link_libraries(tuned_harness PUBLIC tuning_rows transform_parts lfft::lfft_static)
foreach(name conflicts in_place large layouts pipelining properties routes transposes)
  lfft_add_test(transform_${name} SOURCES ${name}.c LIBRARIES tuned_harness)
endforeach()
target_link_options(test_transform_large PRIVATE LINKER:--wrap=lfft_should_stream)

add_executable(test_transform_product product.c harness/arena.c)
lfft_add_test(transform_depth_first SOURCES depth_first.c)
lfft_add_test(transform_real_to_real SOURCES real_to_real.c)
foreach(program test_transform_product test_transform_depth_first test_transform_real_to_real)
  target_sources(${program} PRIVATE harness/forced_teams.c)
  target_include_directories(${program} PRIVATE ${PROJECT_SOURCE_DIR}/src)
  target_link_libraries(${program} PRIVATE tuning_rows transform_parts lfft::lfft_static)
  foreach(symbol lfft_small_batch_bytes lfft_team_size lfft_run_ranges)
    target_link_options(${program} PRIVATE LINKER:--wrap=${symbol})
  endforeach()
endforeach()
foreach(class one_kernel two_passes three_passes four_passes loops rader matrix known_values)
  add_test(NAME transform_product_${class} COMMAND test_transform_product ${class}*)
  set_tests_properties(transform_product_${class} PROPERTIES ENVIRONMENT OMP_WAIT_POLICY=passive)
endforeach()

add_executable(digest digest.c)
target_link_libraries(digest PRIVATE transform_harness)

if(NOT CMAKE_CROSSCOMPILING)
  pkg_check_modules(FFTW_DOUBLE REQUIRED IMPORTED_TARGET fftw3)
  lfft_add_test(transform_fftw SOURCES fftw.c LIBRARIES transform_harness PkgConfig::FFTW_DOUBLE)
  add_subdirectory(from_fftw)
endif()

# Sanitizers bring their own allocator, stack frames and symbols.
file(GLOB headers CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/include/lfft/*.h)
if(NOT CMAKE_C_FLAGS MATCHES "-fsanitize")
  lfft_add_test(transform_resources SOURCES resources.c harness/spy.c
                LIBRARIES transform_harness ${CMAKE_DL_LIBS})
  lfft_add_test(transform_stack SOURCES stack.c LIBRARIES transform_harness)
  set_target_properties(test_transform_resources PROPERTIES ENABLE_EXPORTS ON)
  if(BUILD_SHARED_LIBS)
    add_test(NAME symbols COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/check_symbols.sh ${CMAKE_NM}
                                  $<TARGET_FILE:lfft::lfft> ${headers})
    lfft_add_test(transform_unloading SOURCES unloading.c LIBRARIES ${CMAKE_DL_LIBS})
    target_include_directories(test_transform_unloading PRIVATE ${PROJECT_SOURCE_DIR}/include)
    target_compile_definitions(test_transform_unloading PRIVATE LIBRARY_PATH="$<TARGET_FILE:lfft>"
                                                                PLUG_IN_PATH="$<TARGET_FILE:whole_plug_in>")
    add_library(whole_plug_in MODULE $<TARGET_PROPERTY:lfft_static,SOURCES>)
    target_link_libraries(whole_plug_in PRIVATE $<TARGET_PROPERTY:lfft_static,LINK_LIBRARIES>)
    set_target_properties(whole_plug_in PROPERTIES LINKER_LANGUAGE C)
    add_dependencies(test_transform_unloading whole_plug_in)
  endif()
endif()

# Each header compiles alone, as C and as C++.
if(NOT CMAKE_CROSSCOMPILING)
  foreach(header ${headers})
    cmake_path(GET header STEM name)
    foreach(language c c++)
      add_test(NAME header_${name}_${language}
               COMMAND ${CMAKE_C_COMPILER} -x ${language} -std=${language}11 -Wall -Wextra
                       -Wpedantic -Werror -fsyntax-only -I${PROJECT_SOURCE_DIR}/include ${header})
    endforeach()
  endforeach()
endif()
