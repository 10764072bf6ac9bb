# Gives pyeos's files their own flags, and leaves the model's as they are. In the build folder:
#   make -f Makefile -f PATH/TO/pyeos.mk

PYEOS_FC = $(F90C)
pyeos_folder := $(dir $(lastword $(MAKEFILE_LIST)))
include $(pyeos_folder)pyeos_flags.mk

# MITgcm's default target only starts another make, which must read this file too.
fwd_exe_target: MAKEFILE += -f $(pyeos_folder)pyeos.mk

# Without "private", the model's files that these objects depend on would inherit the flags.
$(pyeos_objects): override private F90OPTIM += $(PYEOS_FLAGS)
