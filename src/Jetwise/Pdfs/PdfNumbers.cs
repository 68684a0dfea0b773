namespace Jetwise.Pdfs;

/// <summary>
/// The sets that experiments' cards name by their LHAPDF ids, so that no index is needed to say which to install.
/// </summary>
internal static class PdfNumbers
{
    private static readonly (int First, int Members, string Name)[] Usual =
    [
        (10042, 1, "cteq6l1"), (10800, 53, "CT10"), (11000, 53, "CT10nlo"), (14000, 59, "CT18NNLO"), (14400, 59, "CT18NLO"),
        (21000, 41, "MSTW2008lo68cl"), (27000, 61, "MSHT20lo_as130"), (27400, 65, "MSHT20nnlo_as118"),
        (82200, 101, "LUXqed17_plus_PDF4LHC15_nnlo_100"), (90400, 33, "PDF4LHC15_nlo_30_pdfas"),
        (91200, 103, "PDF4LHC15_nnlo_100_pdfas"), (93300, 43, "PDF4LHC21_40_pdfas"), (93700, 43, "PDF4LHC21_40_pdfas_nf4"),
        (230000, 101, "NNPDF23_nlo_as_0119"), (244600, 101, "NNPDF23_nlo_as_0118_qed"), (244800, 101, "NNPDF23_nlo_as_0119_qed"),
        (246800, 101, "NNPDF23_lo_as_0119_qed"), (247000, 101, "NNPDF23_lo_as_0130_qed"),
        (262000, 101, "NNPDF30_lo_as_0118"), (262400, 101, "NNPDF30_lo_as_0118_nf_4"), (263000, 101, "NNPDF30_lo_as_0130"),
        (263400, 101, "NNPDF30_lo_as_0130_nf_4"),
        (292000, 103, "NNPDF30_nlo_nf_4_pdfas"), (292200, 103, "NNPDF30_nlo_nf_5_pdfas"),
        (303400, 101, "NNPDF31_nlo_as_0118"), (303600, 101, "NNPDF31_nnlo_as_0118"), (305000, 103, "NNPDF31_nlo_pdfas"),
        (305800, 103, "NNPDF31_nlo_hessian_pdfas"), (306000, 103, "NNPDF31_nnlo_hessian_pdfas"),
        (315200, 101, "NNPDF31_lo_as_0130"), (316200, 101, "NNPDF31_nnlo_as_0118_mc"), (320500, 101, "NNPDF31_nlo_as_0118_nf_4"),
        (320900, 101, "NNPDF31_nnlo_as_0118_nf_4"), (324900, 101, "NNPDF31_nlo_as_0118_luxqed"),
        (325100, 101, "NNPDF31_nnlo_as_0118_luxqed"), (325300, 103, "NNPDF31_nnlo_as_0118_mc_hessian_pdfas"),
        (325500, 101, "NNPDF31_nnlo_as_0118_nf_4_mc_hessian"), (331100, 101, "NNPDF40_nnlo_as_01180"),
        (331700, 101, "NNPDF40_nlo_as_01180"), (331900, 101, "NNPDF40_lo_as_01180"),
    ];

    /// <summary>Null for the id of another set.</summary>
    public static (string Name, int FirstId)? SetOf(int id) =>
        Array.Find(Usual, set => id >= set.First && id < set.First + set.Members) is (int first, _, { } name)
            ? (name, first) : null;
}
