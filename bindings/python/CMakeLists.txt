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
                                      core/spectrum.c core/cross.c core/channelizer.c core/radar.c
                                      core/targets.c)
target_compile_definitions(lfft_python PRIVATE ${limited_api} PY_SSIZE_T_CLEAN)
target_link_libraries(lfft_python PRIVATE lfft::lfft_static)
target_link_options(lfft_python PRIVATE LINKER:--exclude-libs,ALL,-z,nodelete)
set_target_properties(lfft_python PROPERTIES OUTPUT_NAME _core SUFFIX .${abi}.so
                                             C_VISIBILITY_PRESET hidden
                                             INSTALL_RPATH_USE_LINK_PATH ON
                                             LIBRARY_OUTPUT_DIRECTORY lfft)

# TI's captures are read by the part of the command that needs no other library.
set(cli ${PROJECT_SOURCE_DIR}/src/cli)
set(commands library selection)
set(outputs axis)
set(radar antennas capture echoes ghosts pairs scene seams slabs)
set(readers channel cube dca1000 dca1000_words input integers names open raw recording samples
            signature stated stereo survey ti_config)
set(support files memory signals text)
foreach(folder commands outputs radar readers support)
  list(TRANSFORM ${folder} REPLACE ".+" "${cli}/${folder}/\\0.c")
  list(APPEND capture_sources ${${folder}})
endforeach()
add_library(lfft_capture OBJECT ${capture_sources})
target_compile_definitions(lfft_capture PUBLIC _GNU_SOURCE _FILE_OFFSET_BITS=64)
target_include_directories(lfft_capture PUBLIC ${cli})
target_link_libraries(lfft_capture PUBLIC lfft::lfft_static PkgConfig::LFFT_SLEEF)
# The command's build has these files linted, and twice would mislead clang-tidy.
set_target_properties(lfft_capture PROPERTIES POSITION_INDEPENDENT_CODE ON C_VISIBILITY_PRESET hidden
                                              EXPORT_COMPILE_COMMANDS OFF)
target_sources(lfft_python PRIVATE core/capture.c core/reports.c)
target_link_libraries(lfft_python PRIVATE lfft_capture)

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
