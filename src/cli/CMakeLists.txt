option(LFFT_BUILD_MPI "Build lfft-mpi, if MPI is installed" ON)
option(LFFT_WITH_MATIO "Read MATLAB files, if matio is installed" ON)

find_package(OpenMP REQUIRED COMPONENTS C)
find_package(Threads REQUIRED)
pkg_check_modules(LFFT_READER_LIBS REQUIRED IMPORTED_TARGET GLOBAL jansson sndfile libarchive zlib)
pkg_check_modules(LFFT_OUTPUT_LIBS REQUIRED IMPORTED_TARGET cairo sleef)

# The readers call nothing in liblfft, so the fuzzers can link them alone.
add_library(lfft_readers STATIC
  readers/archive.c readers/channel.c readers/choice.c readers/cube.c readers/doubts.c
  readers/feed.c readers/input.c readers/json.c readers/json_dialect.c readers/mapping.c
  readers/mat.c readers/mat_inflate.c readers/npy.c readers/open.c readers/raw.c
  readers/recording.c readers/riff.c readers/ring.c readers/samples.c readers/sdriq.c
  readers/sigmf.c readers/sigmf_archive.c readers/sigmf_extensions.c readers/sigmf_pair.c
  readers/signature.c readers/sound.c readers/stated.c readers/unpack.c readers/wav.c
  readers/dca1000.c readers/inflater.c readers/ti_config.c
  support/files.c support/memory.c support/message.c support/signals.c support/text.c)
target_compile_definitions(lfft_readers PUBLIC _GNU_SOURCE _FILE_OFFSET_BITS=64)
target_include_directories(lfft_readers PUBLIC . ${PROJECT_SOURCE_DIR}/include)
target_link_libraries(lfft_readers PUBLIC PkgConfig::LFFT_READER_LIBS Threads::Threads m)

# matio is loaded at run time, by the soname that goes with the header.
if(LFFT_WITH_MATIO)
  pkg_check_modules(LFFT_MATIO matio)
endif()
if(LFFT_WITH_MATIO AND LFFT_MATIO_FOUND)
  list(GET LFFT_MATIO_LINK_LIBRARIES 0 matio_library)
  file(REAL_PATH ${matio_library} matio_library)
  if(matio_library MATCHES "libmatio\\.so\\.([0-9]+)")
    target_compile_definitions(lfft_readers PRIVATE LFFT_MATIO_LIBRARY="${CMAKE_MATCH_0}")
    target_include_directories(lfft_readers SYSTEM PRIVATE ${LFFT_MATIO_INCLUDE_DIRS})
    target_link_libraries(lfft_readers PRIVATE ${CMAKE_DL_LIBS})
    set_property(GLOBAL PROPERTY LFFT_MATIO_PACKAGE libmatio${CMAKE_MATCH_1})
  endif()
endif()

# All of the tool but its team: see team/team.h.
add_library(lfft_tool OBJECT
  main.c options.c values.c explain.c
  commands/analysis.c commands/demo.c commands/doppler.c commands/info.c commands/library.c
  commands/channelize.c commands/radar_scene.c commands/spectra.c commands/transform.c
  commands/framing.c commands/selection.c commands/source.c commands/tuning.c
  commands/wording.c
  outputs/attributes.c outputs/axis.c outputs/canvas.c outputs/colours.c outputs/draft.c
  outputs/heatmap.c outputs/output.c outputs/plot.c outputs/result.c outputs/tables.c
  outputs/channels.c outputs/terminal.c outputs/ticks.c)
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
