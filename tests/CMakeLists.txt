pkg_check_modules(CMOCKA REQUIRED IMPORTED_TARGET cmocka)

# lfft_add_test(<name> SOURCES ... LIBRARIES ...): a cmocka program, run by CTest.
function(lfft_add_test name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "SOURCES;LIBRARIES")
  add_executable(test_${name} ${arg_SOURCES})
  target_include_directories(test_${name} PRIVATE ${PROJECT_SOURCE_DIR}/src
                                                  ${PROJECT_SOURCE_DIR}/tests)
  target_link_libraries(test_${name} PRIVATE lfft_test_support ${arg_LIBRARIES})
  add_test(NAME ${name} COMMAND test_${name})
endfunction()

add_subdirectory(support)
add_subdirectory(laurent)
add_subdirectory(codegen)
add_subdirectory(transform)
add_subdirectory(machine)
add_subdirectory(plan)
add_subdirectory(execute)
add_subdirectory(spectrum)
add_subdirectory(avx512)
if(LFFT_BUILD_CLI)
  add_subdirectory(cli)
endif()
