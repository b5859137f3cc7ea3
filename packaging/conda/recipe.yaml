# rattler-build build --recipe packaging/conda --output-dir build/conda
context:
  version: 1.1.0

package:
  name: lfft
  version: ${{ version }}

source:
  path: ../..

build:
  number: 0
  skip: not linux
  script:
    - >-
      cmake -S . -B build -G Ninja $CMAKE_ARGS -DBUILD_TESTING=OFF
      -DLFFT_BUILD_{BENCH,EXAMPLES,FORTRAN,MPI}=OFF
    - cmake --build build --parallel $CPU_COUNT
    - cmake --install build
  dynamic_linking:
    # Through a link in as-fftw, $ORIGIN is that folder, which has no SLEEF, hwloc or OpenMP. So the
    # search paths stay absolute, and conda rewrites them as it installs.
    binary_relocation: false

requirements:
  build:
    - ${{ compiler('c') }}
    - ${{ stdlib('c') }}
    - cmake
    - ninja
    - pkg-config
  host:
    - libgomp
    - sleef
    - libhwloc
    - jansson
    - libsndfile
    - libarchive
    - zlib
    - cairo
    - libmatio
    - libiconv
    # The .pc files of hwloc and cairo require these.
    - libxml2-devel
    - expat
    - freetype
    - xorg-xorgproto
  ignore_run_exports:
    from_package: [libxml2-devel, expat, freetype]
  run_exports:
    - ${{ pin_subpackage('lfft', upper_bound='x') }}

tests:
  - script:
      - pkg-config --exact-version ${{ version }} lfft
      - bash packaging/conda/test-package
    requirements:
      build:
        - ${{ compiler('c') }}
        - ${{ stdlib('c') }}
        - cmake
        - ninja
        - pkg-config
        - patchelf
    files:
      source:
        - packaging/conda/test-package
        - tests/packaging/
        - tests/fftw/clients/client.c

about:
  summary: Many small DFTs at once
  description: >-
    Batched Fourier transforms and power spectra: the libraries, their headers and the command.
    liblfft_fftw runs FFTW programs unchanged, and lib/lfft/as-fftw is a prefix under FFTW's names.
  license: MIT
  license_file: LICENSE
