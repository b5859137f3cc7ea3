find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module)

# The stable ABI, so that one wheel serves Python 3.11 and later. The library is linked in with its
# symbols hidden, so that it cannot meet another liblfft in the same process.
Python_add_library(lfft_python MODULE core/module.c core/batch.c core/transform.c core/grid.c
                                      core/spectrum.c core/channelizer.c core/radar.c)
target_compile_definitions(lfft_python PRIVATE Py_LIMITED_API=0x030B0000 PY_SSIZE_T_CLEAN)
target_link_libraries(lfft_python PRIVATE lfft::lfft_static)
target_link_options(lfft_python PRIVATE LINKER:--exclude-libs,ALL)
set_target_properties(lfft_python PROPERTIES OUTPUT_NAME _core SUFFIX .abi3.so
                                             C_VISIBILITY_PRESET hidden
                                             INSTALL_RPATH_USE_LINK_PATH ON
                                             LIBRARY_OUTPUT_DIRECTORY lfft)

if(SKBUILD)
  install(TARGETS lfft_python DESTINATION lfft COMPONENT python)
else()
  # With PYTHONPATH at this folder of the build tree, the package imports without being installed.
  file(GLOB sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} lfft/*.py)
  foreach(source IN LISTS sources)
    configure_file(${source} ${source} COPYONLY)
  endforeach()
endif()
