# Paste this into a buffer of Sonic Pi and press Run.
use_osc "127.0.0.1", 7770

osc "/part/1/preset/load", "pluck"
osc "/part/10/preset/load", "drums"

live_loop :melody do
  osc "/part/1/macro/1", rrand(-0.5, 0.5)
  # rt(1) is the beats in a second, and Descant counts a note's length in seconds.
  osc "/part/1/note/play", scale(:e3, :minor_pentatonic, num_octaves: 2).choose, 100, 0.2 / rt(1)
  sleep 0.25
end

live_loop :drums do
  osc "/part/10/note/play", ring(36, 42, 38, 42).tick, 110, 0.1
  sleep 0.5
end
