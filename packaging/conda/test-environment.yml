# What `scripts/stage conda` builds with. Nothing is pinned, so that it meets the newest of each.
channels: [conda-forge, nodefaults]
dependencies:
  - gcc
  - gxx
  - gfortran
  - clang
  - llvm-openmp
  - cmake
  - ninja
  - pkg-config
  # The library and the command
  - sleef
  - libhwloc
  - jansson
  - libsndfile
  - libarchive
  - zlib
  - cairo
  - libmatio
  # The .pc files of hwloc and cairo require these
  - libxml2-devel
  - expat
  - freetype
  - xorg-xorgproto
  # The tests
  - fftw
  - cmocka
  - liquid-dsp
  - python-freethreading
  - pip
  - scikit-build-core
  - numpy
  - scipy
  - h5py
  - pytest
  - hypothesis
