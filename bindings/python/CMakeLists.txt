find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module)

# The stable ABI lets one wheel serve Python 3.11 and later, but a free-threaded one lacks it.
if(Python_SOABI MATCHES "^cpython-[0-9]+t")
  set(abi ${Python_SOABI})
else()
  set(abi abi3)
  set(limited_api Py_LIMITED_API=0x030B0000)
endif()

# The library is linked in with its symbols hidden, so that it cannot meet another liblfft in the
# same process.
Python_add_library(lfft_python MODULE core/module.c core/batch.c core/transform.c core/grid.c
                                      core/spectrum.c core/channelizer.c core/radar.c)
target_compile_definitions(lfft_python PRIVATE ${limited_api} PY_SSIZE_T_CLEAN)
target_link_libraries(lfft_python PRIVATE lfft::lfft_static)
target_link_options(lfft_python PRIVATE LINKER:--exclude-libs,ALL,-z,nodelete)
set_target_properties(lfft_python PROPERTIES OUTPUT_NAME _core SUFFIX .${abi}.so
                                             C_VISIBILITY_PRESET hidden
                                             INSTALL_RPATH_USE_LINK_PATH ON
                                             LIBRARY_OUTPUT_DIRECTORY lfft)

if(SKBUILD)
  install(TARGETS lfft_python DESTINATION lfft COMPONENT python)
  # The module opens these only when a batch needs them. Their links make auditwheel bundle both.
  find_package(OpenMP REQUIRED COMPONENTS C)
  set(needs_openmp OpenMP::OpenMP_C)
  set(needs_hwloc PkgConfig::LFFT_HWLOC)
  file(CONFIGURE OUTPUT empty.c CONTENT "typedef int nothing;\n")
  foreach(name openmp hwloc)
    add_library(needs-${name} MODULE ${CMAKE_CURRENT_BINARY_DIR}/empty.c)
    target_link_libraries(needs-${name} PRIVATE ${needs_${name}})
    target_link_options(needs-${name} PRIVATE LINKER:--no-as-needed)
    set_target_properties(needs-${name} PROPERTIES PREFIX "" INSTALL_RPATH_USE_LINK_PATH ON)
    add_dependencies(lfft_python needs-${name})
    install(TARGETS needs-${name} DESTINATION lfft COMPONENT python)
  endforeach()
else()
  # With PYTHONPATH at this folder of the build tree, the package imports without being installed.
  file(GLOB sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} lfft/*.py)
  foreach(source IN LISTS sources)
    configure_file(${source} ${source} COPYONLY)
  endforeach()
endif()
