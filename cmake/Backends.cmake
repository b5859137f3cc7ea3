# Builds the back ends: runs the generator for each, and compiles the templates against its vec.h.

# The generator is built apart where these flags would keep it from running, or slow it badly.
if(CMAKE_CROSSCOMPILING OR CMAKE_C_FLAGS MATCHES "-fsanitize|-fcoverage")
  include(ExternalProject)
  set(LFFT_HOST_C_COMPILER cc CACHE STRING "The build machine's C compiler, for the generator")
  set(LFFT_CODEGEN ${CMAKE_CURRENT_BINARY_DIR}/host/lfft-codegen)
  ExternalProject_Add(lfft_host_codegen
    SOURCE_DIR ${PROJECT_SOURCE_DIR}/src/codegen
    BINARY_DIR ${CMAKE_CURRENT_BINARY_DIR}/host
    CMAKE_ARGS -DCMAKE_C_COMPILER=${LFFT_HOST_C_COMPILER} -DCMAKE_C_FLAGS=
               -DCMAKE_BUILD_TYPE=Release
    BUILD_ALWAYS ON
    BUILD_BYPRODUCTS ${LFFT_CODEGEN}
    INSTALL_COMMAND "")
  set(LFFT_CODEGEN_TARGET lfft_host_codegen)
else()
  set(LFFT_CODEGEN $<TARGET_FILE:lfft-codegen>)
  set(LFFT_CODEGEN_TARGET lfft-codegen)
endif()

# The generator has done the optimising. These flags keep GCC from reordering its work, and halve the
# time to compile it; -fexpensive-optimizations is what makes GCC end a kernel with vzeroupper.
set(LFFT_GENERATED_FLAGS -O1 -g0)
# c2r at n = 2 steps through an imaginary array that it never reads.
list(APPEND LFFT_GENERATED_FLAGS -Wno-unused-but-set-variable)
if(CMAKE_C_COMPILER_ID STREQUAL "GNU")
  list(APPEND LFFT_GENERATED_FLAGS -fexpensive-optimizations -fpeephole2 -fno-tree-ter
       -fno-tree-pta -fno-tree-dominator-opts -fno-tree-dse -fno-dse -fno-tree-sink -fno-tree-slsr
       -fno-tree-reassoc -fno-tree-loop-optimize -fno-tree-loop-im -fno-ipa-modref
       --param=ggc-min-heapsize=600000)
  # Only the short loops have registers to spare for their shuffles' masks and indices.
  set(LFFT_LONG_LOOP_FLAGS -fno-move-loop-invariants)
endif()
# Skylake and its kin decode a jump anew each time if it touches a 32-byte boundary.
if(CMAKE_SYSTEM_PROCESSOR MATCHES "^(x86_64|AMD64|amd64)$" AND CMAKE_C_COMPILER_ID STREQUAL "GNU")
  list(APPEND LFFT_GENERATED_FLAGS -Wa,-mbranches-within-32B-boundaries)
endif()

function(lfft_generate source family name precision)
  string(REGEX REPLACE "c$" json account ${source})
  add_custom_command(OUTPUT ${source} ${account}
    COMMAND ${LFFT_CODEGEN} ${source} ${account} ${family} ${name} ${precision} ${ARGN}
    DEPENDS ${LFFT_CODEGEN_TARGET} ${LFFT_CODEGEN}
    COMMENT "Generating the ${family} kernels of ${name}_f${precision}")
  set(flags ${LFFT_GENERATED_FLAGS})
  if(NOT family STREQUAL stages)
    list(APPEND flags ${LFFT_LONG_LOOP_FLAGS})
  endif()
  set_source_files_properties(${source} PROPERTIES COMPILE_OPTIONS "${flags}")
endfunction()

# Compiles the sources as part of the instance that the calling lfft_backend has reached.
# scripts/stage sets LFFT_TEMPLATE_FLAGS, to shorten its instrumented builds.
macro(lfft_instance_objects target folder)
  add_library(${target} OBJECT ${ARGN})
  lfft_configure_objects(${target})
  target_include_directories(${target} PRIVATE ${CMAKE_CURRENT_SOURCE_DIR}/${folder})
  target_compile_definitions(${target} PRIVATE LFFT_BACKEND=${name} LFFT_PRECISION=${precision})
  target_compile_options(${target} PRIVATE ${arg_FLAGS} ${LFFT_TEMPLATE_FLAGS})
  list(APPEND LFFT_OBJECTS $<TARGET_OBJECTS:${target}>)
endmacro()

# lfft_backend(<name> [FLAGS ...] REGISTERS <n> VECTOR_BITS <n> | LANES <n>
#              NARROWER <back end> | FEW <folder>
#              PIECES_32 <real load> <real store> <pair load> <pair store> PIECES_64 ...)
#
# A piece is how many samples of each row the kernels transpose at a time. Zeros mean that the back
# end gets only the kernels that work on tiles. Few signals go to a narrower back end, or to kernels
# on the 128-bit vec.h of a folder.
function(lfft_backend name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "REGISTERS;VECTOR_BITS;LANES;NARROWER;FEW"
                        "FLAGS;PIECES_32;PIECES_64")
  foreach(precision 32 64)
    set(instance ${name}_f${precision})
    set(stem ${CMAKE_CURRENT_BINARY_DIR}/generated/${instance})
    set(lanes ${arg_LANES})
    set(few_lanes ${arg_LANES})
    if(arg_VECTOR_BITS)
      math(EXPR lanes "${arg_VECTOR_BITS} / ${precision}")
      math(EXPR few_lanes "128 / ${precision}")
    endif()
    set(machine ${arg_REGISTERS} ${arg_PIECES_${precision}})
    set(generated "")
    foreach(family complex real real_to_real stages depth_first fused)
      lfft_generate(${stem}_${family}.c ${family} ${name} ${precision} ${lanes} ${machine})
      list(APPEND generated ${stem}_${family}.c)
    endforeach()
    lfft_instance_objects(lfft_${instance} ${name} ${generated} ${LFFT_TEMPLATES}
                          ${LFFT_TEMPLATES_${precision}})
    if(arg_NARROWER)
      target_compile_definitions(lfft_${instance} PRIVATE LFFT_NARROWER=${arg_NARROWER})
    else()
      lfft_generate(${stem}_few.c few ${name} ${precision} ${few_lanes} ${machine})
      lfft_instance_objects(lfft_${instance}_few ${arg_FEW} ${stem}_few.c)
    endif()
  endforeach()
  string(TOUPPER ${name} upper)
  set(LFFT_BACKEND_ENTRIES "${LFFT_BACKEND_ENTRIES} X(${upper}, ${name})" PARENT_SCOPE)
  set(LFFT_OBJECTS ${LFFT_OBJECTS} PARENT_SCOPE)
endfunction()
