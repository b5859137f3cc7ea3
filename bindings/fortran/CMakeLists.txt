enable_language(Fortran)
add_compile_options("$<$<COMPILE_LANG_AND_ID:Fortran,GNU>:-std=f2018;-Wall;-Wextra>")

set(modules ${CMAKE_CURRENT_BINARY_DIR}/modules)
set(installed_modules ${CMAKE_INSTALL_LIBDIR}/lfft/fortran)

add_library(lfft_fortran STATIC lfft.f90)
add_library(lfft::fortran ALIAS lfft_fortran)
set_target_properties(lfft_fortran PROPERTIES EXPORT_NAME fortran POSITION_INDEPENDENT_CODE ON
                                              Fortran_MODULE_DIRECTORY ${modules})
target_include_directories(lfft_fortran PUBLIC $<BUILD_INTERFACE:${modules}>)
target_link_libraries(lfft_fortran PUBLIC lfft::lfft)

install(TARGETS lfft_fortran EXPORT lfft INCLUDES DESTINATION ${installed_modules})
install(DIRECTORY ${modules}/ DESTINATION ${installed_modules})

# Fortran is enabled only below this folder, so its example and tests are added from here.
if(LFFT_BUILD_EXAMPLES)
  add_subdirectory(${PROJECT_SOURCE_DIR}/examples/fortran ${PROJECT_BINARY_DIR}/examples/fortran)
endif()
if(PROJECT_IS_TOP_LEVEL AND BUILD_TESTING)
  add_subdirectory(tests)
endif()
