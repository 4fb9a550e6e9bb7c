"""Usage: blender --background --python blender_import.py -- FILE

Imports a BVH or GLB file, and prints a line of JSON: each bone's length, and where it starts in the last frame.
"""
import builtins
import json
import sys

import bpy
import numpy

# Blender 3.4's importers use a file mode and an alias that its Debian Python and numpy no longer have.
plain_open = builtins.open
builtins.open = lambda path, mode="r", *rest, **named: plain_open(path, mode.replace("U", ""), *rest, **named)
numpy.bool = bool

path = sys.argv[sys.argv.index("--") + 1]
bpy.ops.wm.read_factory_settings(use_empty=True)
bpy.context.scene.render.fps = 60
if path.endswith(".bvh"):
    bpy.ops.import_anim.bvh(filepath=path, global_scale=0.01)
else:
    bpy.ops.import_scene.gltf(filepath=path)

rig = next(each for each in bpy.data.objects if each.type == "ARMATURE")
bpy.context.scene.frame_set(round(rig.animation_data.action.frame_range[1]))
bones = {}
for bone in rig.pose.bones:
    x, y, z = rig.matrix_world @ bone.head
    bones[bone.name] = [bone.length, x, z, -y]
print("BONES", json.dumps(bones))
