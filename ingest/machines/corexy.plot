# A plotter on crossed belts: A = x + y and B = x - y
create motor A
create motor B
create pen PEN1
attach A with x of PEN1
attach B with y of PEN1
set motor A S=100
set motor A A=500
set motor B S=100
set motor B A=500
set pen PEN1 geometry=corexy
create motor Z
set motor Z S=50
set motor Z A=500
set pen PEN1 lift=Z
set pen PEN1 delay=0.1
set sim dT=0.02
set log dT=0.1
