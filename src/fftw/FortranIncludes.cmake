# lfft_write_fortran_includes(<headers> <folder>) writes fftw3.f and fftw3.f03 from the C headers.

# Valid in both of Fortran's source forms.
function(lfft_fortran_constants result header)
  file(READ ${header} source)
  string(REGEX MATCHALL "#define FFTW_[A-Z0-9_]+ \\(?(-1\\)|1|0x[0-9]+)" constants "${source}")
  string(REGEX MATCHALL "\n    FFTW_[A-Z0-9]+" kinds "${source}")
  set(value 0)
  foreach(kind IN LISTS kinds)
    list(APPEND constants "${kind} ${value}")
    math(EXPR value "${value} + 1")
  endforeach()
  set(text "")
  foreach(constant IN LISTS constants)
    string(REGEX MATCH "(FFTW_[A-Z0-9_]+) (.*)" constant "${constant}")
    math(EXPR value "${CMAKE_MATCH_2}")
    string(APPEND text "      integer ${CMAKE_MATCH_1}\n      parameter (${CMAKE_MATCH_1} = ${value})\n")
  endforeach()
  set(${result} "${text}" PARENT_SCOPE)
endfunction()

# The Fortran for a C parameter's type. `prefix` and `real` are the caller's.
function(lfft_fortran_type result c_type)
  set(table
    "int|unsigned"               "integer(c_int), value"
    "size_t"                     "integer(c_size_t), value"
    "double"                     "real(c_double), value"
    "fftw_r2r_kind"              "integer(C_FFTW_R2R_KIND), value"
    "double \\*"                 "real(c_double), intent(out)"
    "const int \\*"              "integer(c_int), dimension(*), intent(in)"
    "const char \\*"             "character(kind=c_char), dimension(*), intent(in)"
    "const fftw_r2r_kind \\*"    "integer(C_FFTW_R2R_KIND), dimension(*), intent(in)"
    "const fftw_iodim \\*"       "type(${prefix}_iodim), dimension(*), intent(in)"
    "const fftw_iodim64 \\*"     "type(${prefix}_iodim64), dimension(*), intent(in)"
    "REAL \\*"                   "real(${real}), dimension(*)"
    "COMPLEX \\*"                "complex(${real}_complex), dimension(*)"
    "[a-z_]+_func"               "type(c_funptr), value"
    "PLAN|void \\*|FILE \\*"     "type(c_ptr), value")
  while(table)
    list(POP_FRONT table pattern fortran)
    if(c_type MATCHES "^(${pattern}) ?$")
      set(${result} "${fortran}" PARENT_SCOPE)
      return()
    endif()
  endwhile()
  message(FATAL_ERROR "fftw3.f03 has no type for \"${c_type}\"")
endfunction()

# A Fortran call may name its arguments, so they have the names that they have with FFTW.
function(lfft_fortran_keyword result function parameter)
  set(table
    " (plan|memory|array)$"   p
    "_1d n0$| (bytes|count)$" n
    "_1d kind0$"              kind
    " seconds$"               t
    " fma$"                   fmas
    " text$"                  input_string
    "import.* file$"          input_file
    " file$"                  output_file)
  set(${result} ${parameter} PARENT_SCOPE)
  while(table)
    list(POP_FRONT table pattern keyword)
    if("${function} ${parameter}" MATCHES "${pattern}")
      set(${result} ${keyword} PARENT_SCOPE)
      return()
    endif()
  endwhile()
endfunction()

function(lfft_fortran_interface result returned name parameters)
  set(names "")
  set(body "")
  string(REPLACE ", " ";" parameters "${parameters}")
  list(REMOVE_ITEM parameters void)
  foreach(parameter IN LISTS parameters)
    string(REGEX MATCH "^(.*[ *])([a-z0-9_]+)$" parameter "${parameter}")
    lfft_fortran_keyword(keyword ${name} ${CMAKE_MATCH_2})
    list(APPEND names ${keyword})
    lfft_fortran_type(type "${CMAKE_MATCH_1}")
    string(APPEND body "    ${type} :: ${keyword}\n")
  endforeach()
  set(unit subroutine)
  if(NOT returned STREQUAL "void ")
    set(unit function)
    string(REGEX REPLACE ".*\\*" "void *" returned "${returned}")
    lfft_fortran_type(type "${returned}")
    string(REPLACE ", value" " :: ${name}" declaration "${type}")
    string(APPEND body "    ${declaration}\n")
  endif()
  list(JOIN names ", " names)
  set(${result} "  ${unit} ${name} &\n      (${names}) bind(c)\n    import\n${body}  end ${unit}\n"
      PARENT_SCOPE)
endfunction()

function(lfft_fortran_precision result header prefix real)
  set(text "")
  foreach(dim "iodim;c_int" "iodim64;c_intptr_t")
    list(POP_FRONT dim name)
    string(APPEND text "type, bind(c) :: ${prefix}_${name}\n  integer(${dim}) :: n, is, os\nend type\n")
  endforeach()

  file(READ ${header} source)
  string(REGEX REPLACE "[ \n]+" " " source "${source}")
  string(REGEX REPLACE "LFFT_FFTW\\(([a-z_]+_func)\\)" "\\1" source "${source}")
  string(REPLACE "LFFT_FFTW_" "" source "${source}")
  set(prototype "([A-Za-z]+ \\*?)LFFT_FFTW\\(([a-z0-9_]+)\\)\\( ?([^()]*)\\)")
  string(REGEX MATCHALL "${prototype}" functions "${source}")
  # FFTW's manual keeps this one from Fortran, whose optimisers cannot see what it writes.
  list(FILTER functions EXCLUDE REGEX "\\(execute\\)")
  string(APPEND text "interface\n")
  foreach(function IN LISTS functions)
    string(REGEX MATCH "${prototype}" function "${function}")
    lfft_fortran_interface(interface "${CMAKE_MATCH_1}" ${prefix}_${CMAKE_MATCH_2} "${CMAKE_MATCH_3}")
    string(APPEND text "${interface}")
  endforeach()
  set(${result} "${text}end interface\n" PARENT_SCOPE)
endfunction()

function(lfft_write_fortran_includes headers folder)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${headers}/fftw3.h
                                                                 ${headers}/fftw3_functions.h)
  lfft_fortran_constants(constants ${headers}/fftw3.h)
  lfft_fortran_precision(double ${headers}/fftw3_functions.h fftw c_double)
  lfft_fortran_precision(float ${headers}/fftw3_functions.h fftwf c_float)
  set(notice "! Generated from lfft's fftw3.h.\n")
  file(CONFIGURE OUTPUT ${folder}/fftw3.f CONTENT "${notice}${constants}")
  file(CONFIGURE OUTPUT ${folder}/fftw3.f03 CONTENT
       "${notice}${constants}integer, parameter :: C_FFTW_R2R_KIND = c_int\n${double}${float}")
endfunction()
