# Every constant of the C header has the same value in the module, and every function is there.
file(READ ${HEADER} header)
file(READ ${MODULE} module)

string(REGEX REPLACE "#define (LFFT_[A-Z_]+) ([0-9]+)" "\\1 = \\2" header "${header}")
string(REGEX MATCHALL "LFFT_[A-Z0-9_]+ = [0-9]+" constants "${header}")
string(REGEX MATCHALL "lfft_[a-z0-9_]+\\(" functions "${header}")
if(NOT constants OR NOT functions)
  message(FATAL_ERROR "found no names in ${HEADER}")
endif()

list(TRANSFORM constants APPEND "\n")
foreach(name IN LISTS constants functions)
  string(FIND "${module}" " ${name}" position)
  if(position EQUAL -1)
    message(SEND_ERROR "the Fortran module lacks ${name}")
  endif()
endforeach()
