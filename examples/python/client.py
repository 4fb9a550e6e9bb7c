"""Prints where each subject's left wrist is, and how far their knees are bent, ten times a second.

Run generate.sh once. Then, with `viplive demo` running: python3 client.py [HOST:PORT]
"""
import sys

import grpc
from viplive.v1 import pose_pb2, pose_pb2_grpc


def describe(pose: pose_pb2.SubjectPose, wrist: int) -> str:
    at, left, right = pose.joints[wrist].position, pose.angles.left.knee_flexion_degrees, pose.angles.right.knee_flexion_degrees
    return f"{pose.subject_id}: wrist {at.x:.3f} {at.y:.3f} {at.z:.3f} m, knees {left:.1f} {right:.1f} deg"


def main(address: str = "127.0.0.1:50051") -> None:
    with grpc.insecure_channel(address, options=[("grpc.enable_http_proxy", 0)]) as channel:
        client = pose_pb2_grpc.PoseServiceStub(channel)
        try:
            skeleton = client.GetSkeleton(pose_pb2.GetSkeletonRequest()).skeletons[0]
            wrist = [joint.name for joint in skeleton.joints].index("left_wrist")

            for frame in client.StreamPoses(pose_pb2.StreamPosesRequest(max_rate_hz=10)):
                for pose in frame.subjects:
                    print(f"{frame.capture_time_seconds:.2f} s {describe(pose, wrist)}", flush=True)
        except grpc.RpcError as error:
            sys.exit(f"{address}: {error.details()}")


if __name__ == "__main__":
    main(*sys.argv[1:])
