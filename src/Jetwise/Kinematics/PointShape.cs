namespace Jetwise.Kinematics;

/// <summary>What the momenta of a point stand for.</summary>
/// <param name="Codes">The PDG code of each, the incoming ones first.</param>
/// <param name="Incoming">How many come in.</param>
/// <param name="Masses">Their masses in the amplitude.</param>
/// <param name="OtherMasses">A mass that each may have instead, as the leptons of an event do; else the same again.</param>
internal sealed record PointShape(int[] Codes, int Incoming, double[] Masses, double[] OtherMasses);
