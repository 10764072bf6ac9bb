# Sets PYEOS_FLAGS for the compiler PYEOS_FC, and lists the objects of this folder that take them.
# These flags follow the model's on the command line, and so overrule them.

pyeos_objects := $(patsubst %.F90,%.o,$(notdir $(wildcard $(pyeos_folder)*.F90)))

# The processor that will run the model. If that is not the one that compiles it, name it, as in:
#   make -f Makefile -f pyeos.mk PYEOS_CPU=-march=core-avx2
PYEOS_CPU ?= -march=native

# A wrapper such as mpif90 or ftn passes this question on to the compiler behind it.
pyeos_compiler := $(shell $(PYEOS_FC) --version 2> /dev/null)

ifneq ($(filter (IFX) (IFORT),$(pyeos_compiler)),)
  PYEOS_FLAGS ?= -O2 $(PYEOS_CPU) -fp-model source -no-fma
else ifneq ($(findstring GNU Fortran,$(pyeos_compiler))$(findstring flang,$(pyeos_compiler)),)
  PYEOS_FLAGS ?= -O3 $(PYEOS_CPU) -fno-fast-math -ffp-contract=off
else ifneq ($(findstring nvfortran,$(pyeos_compiler)),)
  PYEOS_FLAGS ?= -O2 -Kieee -Mnofma
else ifndef PYEOS_FLAGS
  $(error pyeos knows no flags for the compiler "$(PYEOS_FC)". Give PYEOS_FLAGS='...' to make, \
    with optimisation and without fused or reordered arithmetic)
endif
