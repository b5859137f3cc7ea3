# Builds the back ends: runs the generator for each, and compiles the templates against its vec.h.

# The generator is built apart where these flags would keep it from running, or slow it badly.
if(CMAKE_CROSSCOMPILING OR CMAKE_C_FLAGS MATCHES "-fsanitize")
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
       -fno-tree-reassoc -fno-tree-loop-optimize -fno-move-loop-invariants -fno-ipa-modref)
endif()
set(LFFT_GENERATED_EXTRA_FLAGS "" CACHE STRING "More compiler flags, for the generated kernels only")
mark_as_advanced(LFFT_GENERATED_EXTRA_FLAGS)
list(APPEND LFFT_GENERATED_FLAGS ${LFFT_GENERATED_EXTRA_FLAGS})

# lfft_backend(<name> [FLAGS ...] REGISTERS <n> VECTOR_BITS <n> | LANES <n>
#              PIECES_32 <real load> <real store> <pair load> <pair store> PIECES_64 ...)
#
# A piece is how many samples of each row the kernels transpose at a time. Zeros mean that the back
# end gets only the kernels that work on tiles.
function(lfft_backend name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "REGISTERS;VECTOR_BITS;LANES"
                        "FLAGS;PIECES_32;PIECES_64")
  foreach(precision 32 64)
    set(instance ${name}_f${precision})
    set(generated ${CMAKE_CURRENT_BINARY_DIR}/generated/${instance})
    set(lanes ${arg_LANES})
    if(arg_VECTOR_BITS)
      math(EXPR lanes "${arg_VECTOR_BITS} / ${precision}")
    endif()
    add_custom_command(OUTPUT ${generated}.c ${generated}.json
      COMMAND ${LFFT_CODEGEN} ${generated}.c ${generated}.json ${name} ${precision} ${lanes}
              ${arg_REGISTERS} ${arg_PIECES_${precision}}
      DEPENDS ${LFFT_CODEGEN_TARGET} ${LFFT_CODEGEN}
      COMMENT "Generating the ${instance} kernels")
    set_source_files_properties(${generated}.c PROPERTIES COMPILE_OPTIONS "${LFFT_GENERATED_FLAGS}")

    add_library(lfft_${instance} OBJECT ${generated}.c ${LFFT_TEMPLATES}
                                        ${LFFT_TEMPLATES_${precision}})
    lfft_configure_objects(lfft_${instance})
    target_include_directories(lfft_${instance} PRIVATE ${CMAKE_CURRENT_SOURCE_DIR}/${name})
    target_compile_definitions(lfft_${instance} PRIVATE LFFT_BACKEND=${name}
                                                        LFFT_PRECISION=${precision})
    target_compile_options(lfft_${instance} PRIVATE ${arg_FLAGS})
    list(APPEND LFFT_OBJECTS $<TARGET_OBJECTS:lfft_${instance}>)
  endforeach()
  string(TOUPPER ${name} upper)
  set(LFFT_BACKEND_ENTRIES "${LFFT_BACKEND_ENTRIES} X(${upper}, ${name})" PARENT_SCOPE)
  set(LFFT_OBJECTS ${LFFT_OBJECTS} PARENT_SCOPE)
endfunction()
