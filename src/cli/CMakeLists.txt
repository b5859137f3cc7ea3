option(LFFT_WITH_MATIO "Read MATLAB files, if matio is installed" ON)

find_package(OpenMP REQUIRED COMPONENTS C)
find_package(Threads REQUIRED)
find_package(Iconv REQUIRED)
pkg_check_modules(LFFT_READER_LIBS REQUIRED IMPORTED_TARGET GLOBAL jansson sndfile libarchive zlib)
pkg_check_modules(LFFT_OUTPUT_LIBS REQUIRED IMPORTED_TARGET cairo sleef)

# The readers call nothing in liblfft, so the fuzzers can link them alone.
file(GLOB reader_sources CONFIGURE_DEPENDS readers/*.c support/*.c)
add_library(lfft_readers STATIC ${reader_sources})
target_compile_definitions(lfft_readers PUBLIC _GNU_SOURCE _FILE_OFFSET_BITS=64)
target_include_directories(lfft_readers PUBLIC . ${PROJECT_SOURCE_DIR}/include)
target_link_libraries(lfft_readers PUBLIC PkgConfig::LFFT_READER_LIBS Iconv::Iconv Threads::Threads m)

# matio is loaded at run time, by the soname that goes with the header. pkg-config gives its folders
# even beside an HDF5 that has no .pc file, but not its flags.
if(LFFT_WITH_MATIO)
  pkg_get_variable(matio_libdir matio libdir)
  pkg_get_variable(matio_includedir matio includedir)
  file(REAL_PATH "${matio_libdir}/libmatio.so" matio_library)
  if(matio_library MATCHES "libmatio\\.so\\.([0-9]+)")
    target_compile_definitions(lfft_readers PRIVATE LFFT_MATIO_LIBRARY="${CMAKE_MATCH_0}")
    target_include_directories(lfft_readers SYSTEM PRIVATE ${matio_includedir})
    target_link_libraries(lfft_readers PRIVATE ${CMAKE_DL_LIBS})
    set_property(GLOBAL PROPERTY LFFT_MATIO_PACKAGE libmatio${CMAKE_MATCH_1})
  else()
    message(STATUS "matio was not found, so lfft will not read MATLAB files")
  endif()
endif()

# All of the tool but its team: see team/team.h.
file(GLOB tool_sources CONFIGURE_DEPENDS *.c commands/*.c outputs/*.c radar/*.c)
add_library(lfft_tool OBJECT ${tool_sources})
target_link_libraries(lfft_tool PUBLIC lfft_readers lfft::lfft lfft_laurent
                                       OpenMP::OpenMP_C PkgConfig::LFFT_OUTPUT_LIBS)

file(RELATIVE_PATH bin_to_lib ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR})

# lfft_add_program(<target> <name> <team source> [install options...])
function(lfft_add_program target name team)
  add_executable(${target} ${team})
  target_link_libraries(${target} PRIVATE lfft_tool)
  set_target_properties(${target} PROPERTIES
    OUTPUT_NAME ${name}
    RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin
    INSTALL_RPATH "$ORIGIN/${bin_to_lib}")
  install(TARGETS ${target} RUNTIME ${ARGN})
endfunction()

lfft_add_program(lfft_cli lfft team/alone.c)

if(LFFT_BUILD_MPI)
  find_package(MPI COMPONENTS C)
  if(MPI_C_FOUND)
    lfft_add_program(lfft_mpi lfft-mpi team/mpi.c COMPONENT mpi)
    target_link_libraries(lfft_mpi PRIVATE MPI::MPI_C)
  endif()
endif()
