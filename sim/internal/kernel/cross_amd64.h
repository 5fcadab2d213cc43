// What the two cross kernels share.

DATA numbers<>+0(SB)/8, $0x3e10000000000000  // 2 KeyUnit
DATA numbers<>+8(SB)/8, $0xbfefffffffc00000  // KeyUnit - 1
DATA numbers<>+16(SB)/8, $1.0
DATA numbers<>+24(SB)/8, $0x7ff0000000000000 // +∞
DATA numbers<>+32(SB)/8, $0xfff0000000000000 // -∞
GLOBL numbers<>(SB), RODATA|NOPTR, $40

// Horner's rule on the two sets of registers of a cross kernel, which defines BOTH to take each, and POWER as a
// register for a coefficient. A set has the height, the income gained before, two variables, two sums and a discount.
#define HORNER(powers, first, later, again, done) \
	MOVQ         powers(DX), AX     \
	MOVQ         (powers+8)(DX), R8 \
	BOTH(first)                     \
	DECQ         R8                 \
	JE           done               \
again:                              \
	ADDQ         $8, AX             \
	VBROADCASTSD (AX), POWER        \
	BOTH(later)                     \
	DECQ         R8                 \
	JG           again              \
done:

// How each polynomial takes its first coefficient, and a later one. ENDS has both of a stretch.
#define GAINED_FIRST(at, h, before, x, y, s, t, v) VBROADCASTSD (AX), y
#define GAINED_LATER(at, h, before, x, y, s, t, v) VFMADD213PD POWER, x, y
#define DISCOUNT_FIRST(at, h, before, x, y, s, t, v) VBROADCASTSD (AX), v
#define DISCOUNT_LATER(at, h, before, x, y, s, t, v) VFMADD213PD POWER, x, v
#define ENDS_FIRST(at, h, before, x, y, s, t, v) VBROADCASTSD (AX), s; VMOVAPD s, t
#define ENDS_LATER(at, h, before, x, y, s, t, v) VFMADD213PD POWER, y, s; VFMADD213PD POWER, x, t
