# One posture that reaches a pose.

float64[] positions        # radians or metres, in the order of the response's joint_names
bool singular              # stands for a continuum of postures, of which it is nearest the seed
float64 position_error     # metres
float64 orientation_error  # radians
string configuration       # such as "front up noflip"; only the parts that the arm has
