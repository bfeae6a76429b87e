"""The memetic algorithm against GRASP on the benchmark collection (Palacios et al., 2016)."""

from scipy.stats import mannwhitneyu

from harness import average, published, run, show, sized

SHOPS = ["S10.2", "Lei01", "FT10_F", "FT20_G", "ORB01_Z", "LA21_S", "LA29_F", "ABZ8_F", "Ta21_F"]

if __name__ == "__main__":
    names = sized(SHOPS[:3], SHOPS)
    runs = run(names, {"MA": "memetic", "GRASP": "grasp"}, problem={"maximum": "ranked"})
    rows = []
    for name in names:
        memetic, grasp, theirs = runs[name, "MA"], runs[name, "GRASP"], published(name)
        p = mannwhitneyu([r.value for r in memetic], [r.value for r in grasp]).pvalue
        means = [average(memetic), theirs["MA"][1], average(grasp), theirs["GRASP"][1]]
        rows.append([name, *means, f"{p:.4f}"])
    show("Mean expected makespan", ["", "memetic", "Published", "grasp", "Published", "p"], rows)
