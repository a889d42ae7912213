# The programs for emulated chips are built by tests/support/chips.py. This is how to lint them.

tidy/tests/chips/programs/riscv.c: TIDY_FLAGS += --target=riscv32-none-elf -ffreestanding
tidy/tests/chips/programs/memory.c: TIDY_FLAGS += --target=riscv32-none-elf -ffreestanding
