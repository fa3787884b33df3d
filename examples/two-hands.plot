# Two pens on motors of their own. The left one is steered motor by motor, as in the
# original protocol; the right one follows a queued path. It takes about ten seconds.
create pen LEFT
create pen RIGHT
create motor LX
create motor LY
create motor RX
create motor RY
attach LX with x of LEFT
attach LY with y of LEFT
attach RX with x of RIGHT
attach RY with y of RIGHT
set motor LX S=30
set motor LX A=25
set motor LY S=30
set motor LY A=25
set motor RX S=40
set motor RX A=120
set motor RY S=40
set motor RY A=120
set pen RIGHT off
set pen RIGHT delay=0.2
set sim dT=0.02
set log dT=0.1
start

# A house with a round window: all of it is queued at once.
move pen RIGHT X=55 Y=0
line pen RIGHT X=95 Y=0
line pen RIGHT X=95 Y=28
line pen RIGHT X=75 Y=46
line pen RIGHT X=55 Y=28
line pen RIGHT X=55 Y=0
move pen RIGHT X=83 Y=20
arc pen RIGHT ccw X=83 Y=20 I=-8 J=0

# Meanwhile a loop: each motor gets its next target while the other is still moving.
set motor LX P=40
wait 1.2
set motor LY P=45
wait 1.4
set motor LX P=0
wait 1.4
set motor LY P=10
wait 1.2
set motor LX P=30
wait 1.1
set motor LY P=34
wait 1.1
set motor LX P=12
wait idle
stop
