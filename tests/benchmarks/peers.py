"""The same jobs, done by the PyPI packages `mechanism` and `pylinkage`."""

import numpy as np

POSITIONS = 3600
CRANK, COUPLER, ROCKER, FRAME = 20.0, 60.0, 60.0, 70.0

MECHANISM_WRITES_A_CAM = """
import sys, math, mechanism
motion = [("Rise", 25, 120), ("Dwell", 60), ("Fall", 25, 120), ("Dwell", 60)]
cam = mechanism.Cam(motion=motion, degrees=True, omega=1, h=2 * math.pi / 3600)
cam.save_coordinates(sys.argv[1], kind="cycloidal", base=40)
"""


def mechanism_knife_curve():
    import mechanism

    motion = [("Rise", 25, 120), ("Dwell", 60), ("Fall", 25, 120), ("Dwell", 60)]

    def job():
        cam = mechanism.Cam(motion=motion, degrees=True, omega=1, h=2 * np.pi / POSITIONS)
        return cam.cycloidal.get_profile(40, cam.thetas_r)

    return job


def mechanism_four_bar():
    from mechanism import Mechanism, Vector, get_joints

    def job():
        o, a, b, c = get_joints("O A B C")
        crank, coupler = Vector((o, a), r=CRANK), Vector((a, b), r=COUPLER)
        frame, rocker = Vector((o, c), r=FRAME, theta=0), Vector((c, b), r=ROCKER)
        Mechanism(
            vectors=(crank, coupler, frame, rocker),
            origin=o,
            loops=lambda x, turn: crank(turn) + coupler(x[0]) - frame() - rocker(x[1]),
            pos=np.arange(POSITIONS) * 2 * np.pi / POSITIONS,
            vel=np.ones(POSITIONS),
            acc=np.zeros(POSITIONS),
            guess=(np.array([1.0, 2.0]), np.ones(2), np.ones(2)),
        ).iterate()

    return job


def pylinkage_four_bar(compiled):
    """Gives the path of the pin between coupler and rocker."""
    from pylinkage import Crank, Ground, Linkage, RRRDyad

    o, c = Ground(0, 0), Ground(FRAME, 0)
    crank = Crank(anchor=o, radius=CRANK, angular_velocity=2 * np.pi / POSITIONS)
    pin = RRRDyad(crank.output, c, distance1=COUPLER, distance2=ROCKER, x=45, y=55)
    linkage = Linkage([o, c, crank, pin])
    linkage.set_input_velocity(crank, omega=1.0)

    def job():
        if compiled:
            return linkage.step_fast_with_kinematics(iterations=POSITIONS)[0][:, 3]
        return [step[0][3] for step in linkage.step_with_derivatives(iterations=POSITIONS)]

    return job
