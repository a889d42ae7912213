SECTIONS {
    . = 0x80000000;
    .text : { KEEP(*(.start)) *(.text*) *(.rodata*) *(.srodata*) }
    .data ALIGN(4096) : { *(.data*) *(.sdata*) *(.sbss*) *(.bss*) }
}

stack_top = 0x80100000;
uart = 0x10000000;
finisher = 0x100000;
