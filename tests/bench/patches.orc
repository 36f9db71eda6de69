; The patches as Csound plays them fastest: envelopes step once a block, and fm modulates frequency
; instead of phase. p4 is the pitch in hertz, p5 the pan from -1 to 1, and p6 the start in the sample.
nchnls = 2
0dbfs = 1
giSine ftgen 0, 0, 4096, 10, 1
giLeft ftgen 0, 0, 0, -1, "$SAMPLE", 0, 0, 1
giRight ftgen 0, 0, 0, -1, "$SAMPLE", 0, 0, 2

#define ENVELOPE #madsr 0.01, $DECAY, 0.6, 0.3#
#define PAN(signal) #
  iAngle = (p5 + 1) * $M_PI_4
  outs $signal * (cos(iAngle) / 128), $signal * (sin(iAngle) / 128)
#

instr fm
  kA $ENVELOPE
  kB $ENVELOPE
  kC $ENVELOPE
  kD $ENVELOPE
  aA oscili kA * (1.5 * 3 * p4), 3 * p4, giSine
  aB oscili kB * (1.5 * 2 * p4), 2 * p4 + aA, giSine
  aC oscili kC * (1.5 * p4), p4 + aB, giSine
  aD oscili kD, p4 + aC, giSine
  $PAN(aD)
endin

instr sub
  kSweep $ENVELOPE
  kLevel $ENVELOPE
  aSaw vco2 kLevel, p4
  aLow rbjeq aSaw, 300 * 2 ^ (4 * kSweep), 1, 2, 1, 0
  $PAN(aLow)
endin

instr sample
  kLevel $ENVELOPE
  iRate = p4 / cpsmidinn(60)
  iAngle = (p5 + 1) * $M_PI_4
  aLeft lposcil3 kLevel * (cos(iAngle) / 128), iRate, 0, 0, giLeft, p6 * ftlen(giLeft)
  aRight lposcil3 kLevel * (sin(iAngle) / 128), iRate, 0, 0, giRight, p6 * ftlen(giRight)
  outs aLeft, aRight
endin

instr finish
  event_i "e", 0, 0
endin
