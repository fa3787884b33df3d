# A pen plotter with a lift and no edges; the default for drawings
create motor X
create motor Y
create pen PEN1
attach X with x of PEN1
attach Y with y of PEN1
set motor X S=100
set motor X A=500
set motor Y S=100
set motor Y A=500
create motor Z
set motor Z S=50
set motor Z A=500
set pen PEN1 lift=Z
set pen PEN1 delay=0.1
set sim dT=0.02
set log dT=0.1
